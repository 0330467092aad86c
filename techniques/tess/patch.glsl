// What the control shader hands on for each tile; see TileRecord. Define PATCH as `patch out` or `patch in` first.
PATCH ivec2 tileSteps;
PATCH ivec2 tileDegrees;
PATCH ivec2 tileGrids;
PATCH int tileFirstPoint;
PATCH int tilePointsAlongU;
PATCH vec2 tileOrigin;
PATCH vec2 tileSize;
PATCH ivec4 tileTrimData;
PATCH uint tileColour;
PATCH int tilePlacement;
PATCH int tileOutwards;
PATCH float tileNetDepth;
