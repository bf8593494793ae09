// deal.II's GridIn cannot serve: it builds a triangulation before faulty cells can be named or mended. Gmsh's
// own library would run any script that is passed off as a mesh.
#include "geometry/gmsh_file.h"

#include <bora/base/errors.h>

#include <filesystem>
#include <fstream>
#include <iomanip>
#include <limits>
#include <map>
#include <set>
#include <unordered_map>

namespace bora::internal
{
namespace
{
class GmshReader
{
public:
  explicit GmshReader(const std::string &path) : in(path, std::ios::binary) {}

  std::vector<GmshCell> read()
  {
    if (!(in >> std::setw(longest_word) >> section) || section != "$MeshFormat")
      throw InputError("it does not begin with $MeshFormat. Give a readable .msh file, as Gmsh writes it.");
    read_format();
    for (std::string word; in >> std::setw(longest_word) >> word;)
      if (word == "$Nodes" || word == "$Elements") {
        section = word;
        skip_line();
        (this->*(has_blocks ? &GmshReader::read_blocks : &GmshReader::read_list))();
        if (!(in >> std::setw(longest_word) >> word) || word != "$End" + section.substr(1))
          fail();
      }
    return std::move(cells);
  }

private:
  static constexpr int longest_word = 64;

  [[noreturn]] void fail() const
  {
    throw InputError("its section " + section + " is damaged or cut short. Export the mesh again.");
  }

  void skip_line() { in.ignore(std::numeric_limits<std::streamsize>::max(), '\n'); }

  template <typename Number>
  Number next(bool as_text = false)
  {
    Number value{};
    if (is_binary && !as_text)
      in.read(reinterpret_cast<char *>(&value), sizeof value);
    else
      in >> value;
    if (!in)
      fail();
    return value;
  }

  std::int64_t next_tag() { return has_blocks ? next<std::int64_t>() : next<std::int32_t>(); }

  template <typename Number>
  void skip(int count)
  {
    for (int i = 0; i < count; ++i)
      next<Number>();
  }

  void read_format()
  {
    const auto version = next<double>();
    has_blocks = version == 4.1;
    if (!has_blocks && !(version >= 2 && version < 3))
      throw InputError(text("it has format ", version, ". Export it with 'gmsh -format msh41' or 'msh22'."));
    is_binary = next<int>() != 0;
    const int word_size = next<int>(true);
    skip_line();
    if (is_binary && (word_size != 8 || next<std::int32_t>() != 1))
      throw InputError("it is a binary file of another kind of machine. Export it as text.");
  }

  /// A section of format 2.2.
  void read_list()
  {
    const auto count = next<std::int64_t>(true);
    skip_line();
    for (std::int64_t done = 0; done < count;)
      if (section == "$Nodes") {
        read_node(next_tag());
        ++done;
      } else if (is_binary) {
        const int type = next<std::int32_t>();
        const int n_elements = next<std::int32_t>();
        const int n_labels = next<std::int32_t>();
        for (int e = 0; e < n_elements; ++e, ++done) {
          const std::int64_t tag = next_tag();
          skip<std::int32_t>(n_labels);
          read_element(tag, type);
        }
      } else {
        const std::int64_t tag = next_tag();
        const int type = next<int>();
        skip<int>(next<int>());
        read_element(tag, type);
        ++done;
      }
  }

  /// A section of format 4.1.
  void read_blocks()
  {
    const std::int64_t n_blocks = next_tag();
    skip<std::int64_t>(3);
    for (std::int64_t block = 0; block < n_blocks; ++block) {
      const int dimension = next<std::int32_t>();
      skip<std::int32_t>(1);
      const int type = next<std::int32_t>(); // For nodes, whether they have parametric coordinates too.
      const std::int64_t count = next_tag();
      std::vector<std::int64_t> node_tags;
      for (std::int64_t i = 0; i < count; ++i)
        if (section == "$Nodes")
          node_tags.push_back(next_tag());
        else
          read_element(next_tag(), type);
      for (const std::int64_t tag : node_tags) {
        read_node(tag);
        skip<double>(type == 0 ? 0 : dimension);
      }
    }
  }

  void read_node(std::int64_t tag)
  {
    const Vector3 point{next<double>(), next<double>(), next<double>()};
    if (!std::isfinite(norm(point)) || !nodes.emplace(tag, point).second)
      throw InputError(text("node ", tag, " is listed twice, or is not finite. Export the mesh again."));
  }

  void read_element(std::int64_t tag, int type)
  {
    // Gmsh's element types up to the fifth order, with their numbers of nodes.
    static const std::map<int, int> points_and_lines{{15, 1}, {1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}};
    static const std::map<int, int> quadrilaterals{{3, 4},   {16, 8},  {10, 9},  {36, 16}, {37, 25},
                                                   {38, 36}, {39, 12}, {40, 16}, {41, 20}};
    static const std::set<int> triangles{2, 9, 20, 21, 22, 23, 24, 25};
    if (triangles.count(type) > 0)
      throw InputError(text("cell ", tag, " is a triangle. Bora takes only quadrilaterals: in Gmsh, set ",
                            "Mesh.RecombineAll = 1 and Mesh.SubdivisionAlgorithm = 1."));
    const bool is_cell = quadrilaterals.count(type) > 0;
    if (!is_cell && points_and_lines.count(type) == 0)
      throw InputError(text("cell ", tag, " has Gmsh's element type ", type,
                            ", which is no quadrilateral. Mesh only the surface, with 'gmsh -2'."));
    GmshCell cell{tag, {}};
    for (int i = 0; i < (is_cell ? quadrilaterals : points_and_lines).at(type); ++i) {
      const std::int64_t node = next_tag();
      if (!is_cell || i >= 4)
        continue;
      if (nodes.count(node) == 0)
        throw InputError(
            text("cell ", tag, " has node ", node, ", which is not listed. Export the mesh again."));
      cell.corners[i] = nodes[node];
    }
    if (is_cell)
      cells.push_back(cell);
  }

  std::ifstream in;
  std::string section;
  bool has_blocks = false;
  bool is_binary = false;
  std::unordered_map<std::int64_t, Vector3> nodes;
  std::vector<GmshCell> cells;
};
} // namespace

std::vector<GmshCell> read_gmsh(const std::string &path)
{
  if (std::error_code error; !std::filesystem::is_regular_file(path, error))
    throw InputError("there is no such file. Give the path of one, relative to the parameter file.");
  std::vector<GmshCell> cells = GmshReader(path).read();
  if (cells.empty())
    throw InputError("it has no quadrilaterals. Mesh the surface with 'gmsh -2', and if the model has "
                     "physical groups, put the surface in one.");
  return cells;
}
} // namespace bora::internal
