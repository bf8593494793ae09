// An unstructured mesh of the unit sphere:  gmsh -2 -format msh41 sphere.geo
// For another cell size, in radians, add  -setnumber size 0.1
DefineConstant[size = 0.2];

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {0, 1, 0};
Point(4) = {-1, 0, 0};
Point(5) = {0, -1, 0};
Point(6) = {0, 0, 1};
Point(7) = {0, 0, -1};
For i In {0:3}
  Circle(1 + i) = {2 + i, 1, 2 + (i + 1) % 4};
  Circle(5 + i) = {2 + i, 1, 6};
  Circle(9 + i) = {2 + i, 1, 7};
EndFor
For i In {0:3}
  For south In {0:1}
    octant = 1 + i + 4 * south;
    Curve Loop(octant) = {1 + i, 5 + 4 * south + (i + 1) % 4, -(5 + 4 * south + i)};
    Surface(octant) = {octant} In Sphere {1};
  EndFor
EndFor
Physical Surface(1) = {1:8};

// Gmsh pairs triangles of twice the size, and splits all that results into quadrilaterals.
MeshSize{:} = 2 * size;
Mesh.RecombineAll = 1;
Mesh.SubdivisionAlgorithm = 1;
Mesh.Smoothing = 10;
