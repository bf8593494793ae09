// An unstructured slice in m, finest in the middle:  gmsh -2 -format msh22 slice.geo
// For another size of the finest cells, add  -setnumber size 250
DefineConstant[size = 500, width = 20000, height = 10000];

// Gmsh pairs triangles of twice the size, and splits all that results into quadrilaterals.
Point(1) = {0, 0, 0, 4 * size};
Point(2) = {width / 2, 0, 0, 2 * size};
Point(3) = {width, 0, 0, 4 * size};
Point(4) = {width, height, 0, 4 * size};
Point(5) = {width / 2, height, 0, 2 * size};
Point(6) = {0, height, 0, 4 * size};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};
Physical Surface(1) = {1};

Mesh.RecombineAll = 1;
Mesh.SubdivisionAlgorithm = 1;
Mesh.Smoothing = 10;
