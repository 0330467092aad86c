// The unit normal from the derivatives of the weighted point. At a pole one derivative vanishes, and just inside the
// patch it points along the mixed one. `local` runs from 0 to 1 over the patch.
vec3 normalOf(vec4 sum, vec4 sumU, vec4 sumV, vec4 sumUV, vec2 local) {
  vec3 position = sum.xyz / sum.w;
  vec3 alongU = sumU.xyz - sumU.w * position;
  vec3 alongV = sumV.xyz - sumV.w * position;
  vec3 twist = sumUV.xyz - sumUV.w * position - (sumU.w * alongV + sumV.w * alongU) / sum.w;
  vec2 inwards = vec2(lessThan(local, vec2(1e-6))) - vec2(greaterThan(local, vec2(1.0 - 1e-6)));
  float least = 1e-5 * dot(twist, twist);
  if (inwards.y != 0.0 && dot(alongU, alongU) < least) alongU = inwards.y * twist;
  if (inwards.x != 0.0 && dot(alongV, alongV) < least) alongV = inwards.x * twist;
  vec3 normal = cross(alongU * inversesqrt(max(dot(alongU, alongU), 1e-36)), alongV);
  return normal * inversesqrt(max(dot(normal, normal), 1e-36));
}
