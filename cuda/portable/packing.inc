// Pairs of 16-bit numbers in one word, with x in the low half.

TRIMLAB_FN ivec2 unpackHalves(uint word) { return ivec2(word & 0xFFFFu, word >> 16); }
TRIMLAB_FN ivec2 unpackSignedHalves(int word) { return ivec2(word << 16 >> 16, word >> 16); }
TRIMLAB_FN uint packHalves(ivec2 pair) { return uint(pair.y << 16 | pair.x); }
