#include "geometry/gmsh_file.h"

#include "support/refusal.h"

namespace
{
using namespace bora;

const std::string format = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
const std::string nodes = "$Nodes\n4\n1 0 0 0\n2 5 0 0\n3 5 7 0\n4 0 7 0\n$EndNodes\n";
const std::string square = "$Elements\n1\n9 3 0 1 2 3 4\n$EndElements\n";

std::vector<internal::GmshCell> read(const std::string &content)
{
  std::istringstream stream(content);
  return internal::read_gmsh(stream);
}

TEST(GmshFile, ValidFormsGiveTheSameCell)
{
  const std::string comment = "$Comments\nThe $Nodes follow.\n$Elements\n$EndComments\n";
  std::string order_six = "$Elements\n2\n1 62 0 1 2 1 1 1 1 1\n9 47 0 1 2 3 4";
  for (int inner = 4; inner < 49; ++inner)
    order_six += " 1";
  for (const std::string &content :
       {"\xEF\xBB\xBF" + format + nodes + square, comment + format + comment + nodes + square,
        format + square + nodes, format + nodes + order_six + "\n$EndElements\n",
        format + nodes + "$Elements\n2\n9 3 2 1 1 1 2 3 4\n10 3 2 2 1 1 2 3 4\n$EndElements\n",
        format + "$ParametricNodes\n4\n1 0 0 0 0 1\n2 5 0 0 1 1 0.5\n3 5 7 0 2 1 0.5 0.5\n4 0 7 0 3 1\n" +
            "$EndParametricNodes\n" + square}) {
    const auto cells = read(content);
    ASSERT_EQ(cells.size(), 1U) << content;
    EXPECT_EQ(cells[0].tag, 9);
    EXPECT_EQ(norm(cells[0].corners[2] - Vector3{5, 7, 0}), 0);
  }
}

TEST(GmshFile, RefusalsNameTheTrueCause)
{
  expect_refusal([] { read(format + "$Comments\n" + nodes + square); }, {"$Comments", "cut short"});
  expect_refusal([] { read(format + nodes + "$Elements\n1\n5 42 0 1"); }, {"cell 5 is a triangle"});
  expect_refusal([] { read("$MeshFormat\n4 0 8\n$EndMeshFormat\n"); }, {"format 4."});
  expect_refusal([] { read(format + square); }, {"node 1"});
}
} // namespace
