// deal.II's GridIn cannot serve: it builds a triangulation before faulty cells can be named or mended. Gmsh's
// own library would run any script that is passed off as a mesh.
#include "geometry/gmsh_file.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <algorithm>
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
constexpr std::uintmax_t largest_file = 2'000'000'000;
constexpr std::size_t most_cells = 5'000'000;
constexpr std::size_t most_nodes = 25'000'000;

class GmshReader
{
public:
  explicit GmshReader(std::istream &in) : in(in) {}

  std::vector<GmshCell> read()
  {
    while (next_section() && section == "$Comments")
      skip_section();
    if (section != "$MeshFormat")
      throw InputError("it does not begin with $MeshFormat. Give a .msh file of format 2.2 or 4.1.");
    do {
      skip_line();
      if (section == "$MeshFormat")
        read_format();
      else if (section == "$Nodes" || section == "$ParametricNodes" || section == "$Elements")
        has_blocks ? read_blocks() : read_list();
      else {
        skip_section();
        continue;
      }
      if (next_word() != end_of_section())
        fail();
    } while (next_section());
    return cells_with_corners();
  }

private:
  using Ring = std::array<std::int64_t, 4>;

  [[noreturn]] void fail() const
  {
    throw InputError("its section " + cited(section) + " is damaged or cut short. Export the mesh again.");
  }

  std::string next_word()
  {
    constexpr int longest_word = 256;
    std::string word;
    in >> std::setw(longest_word) >> word;
    return word;
  }

  /// Gmsh passes over whatever stands between sections, and so over a byte-order mark.
  bool next_section()
  {
    for (; !(section = trimmed(next_word())).empty() || in; skip_line())
      if (section.rfind('$', 0) == 0)
        return true;
    return false;
  }

  std::string end_of_section() const { return "$End" + section.substr(1); }

  void skip_section()
  {
    for (const std::string end = end_of_section(); next_word() != end; skip_line())
      if (!in)
        fail();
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

  std::int64_t next_tag() { return has_blocks || !is_binary ? next<std::int64_t>() : next<std::int32_t>(); }

  template <typename Number>
  void skip(int count)
  {
    for (int i = 0; i < count; ++i)
      next<Number>();
  }

  void read_format()
  {
    const auto version = next<double>(true);
    has_blocks = version == 4.1;
    if (!has_blocks && !(version >= 2 && version < 3))
      throw InputError(text("it has format ", version, ". Export it with 'gmsh -format msh41' or 'msh22'."));
    is_binary = next<int>(true) != 0;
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
      if (section != "$Elements") {
        read_node(next_tag());
        if (section == "$ParametricNodes") {
          const int dimension = next<std::int32_t>();
          skip<std::int32_t>(1);
          skip<double>(dimension < 3 ? dimension : 0);
        }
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
        if (section == "$Elements")
          read_element(next_tag(), type);
        else {
          node_tags.push_back(next_tag());
          require_at_most(most_nodes, node_tags.size(), "nodes");
        }
      for (const std::int64_t tag : node_tags) {
        read_node(tag);
        skip<double>(type == 0 ? 0 : dimension);
      }
    }
  }

  static void require_at_most(std::size_t limit, std::size_t count, const char *things)
  {
    if (count > limit)
      throw InputError(text("it has over ", limit, ' ', things,
                            ". Export a coarser mesh of order 1, and split its cells with Mesh/Refinement."));
  }

  void read_node(std::int64_t tag)
  {
    const Vector3 point{next<double>(), next<double>(), next<double>()};
    if (!std::isfinite(norm(point)) || norm(nodes.emplace(tag, point).first->second - point) != 0)
      throw InputError(
          text("node ", tag, " has two places, or one that is not finite. Export the mesh again."));
    require_at_most(most_nodes, nodes.size(), "nodes");
  }

  void read_element(std::int64_t tag, int type)
  {
    // Gmsh's element types up to its highest order, the tenth, with their numbers of nodes.
    static const std::map<int, int> points_and_lines{{15, 1}, {1, 2},  {8, 3},  {26, 4},  {27, 5}, {28, 6},
                                                     {62, 7}, {63, 8}, {64, 9}, {65, 10}, {66, 11}};
    static const std::map<int, int> quadrilaterals{
        {3, 4},  {10, 9},  {36, 16}, {37, 25}, {38, 36}, {47, 49}, {48, 64}, {49, 81}, {50, 100}, {51, 121},
        {16, 8}, {39, 12}, {40, 16}, {41, 20}, {57, 24}, {58, 28}, {59, 32}, {60, 36}, {61, 40}};
    static const std::set<int> triangles{2,  9,  20, 21, 22, 23, 24, 25, 42,
                                         43, 44, 45, 46, 52, 53, 54, 55, 56};
    if (triangles.count(type) > 0)
      throw InputError(text("cell ", tag, " is a triangle. Bora takes only quadrilaterals: in Gmsh, set ",
                            "Mesh.RecombineAll = 1 and Mesh.SubdivisionAlgorithm = 1."));
    const bool is_cell = quadrilaterals.count(type) > 0;
    if (!is_cell && points_and_lines.count(type) == 0)
      throw InputError(text("cell ", tag, " has Gmsh's element type ", type,
                            ", which is no quadrilateral. Mesh only the surface, with 'gmsh -2'."));
    Ring ring{};
    for (int i = 0; i < (is_cell ? quadrilaterals : points_and_lines).at(type); ++i)
      if (const std::int64_t node = next_tag(); i < 4)
        ring[i] = node;
    // Format 2.2 lists a cell once for each physical group that holds it.
    Ring sorted = ring;
    std::sort(sorted.begin(), sorted.end());
    if (is_cell && known_corners.insert(sorted).second)
      cells.emplace_back(tag, ring);
    require_at_most(most_cells, cells.size(), "cells");
  }

  std::vector<GmshCell> cells_with_corners() const
  {
    std::vector<GmshCell> result;
    for (const auto &[tag, ring] : cells) {
      GmshCell &cell = result.emplace_back(GmshCell{tag, {}});
      for (int i = 0; i < 4; ++i) {
        if (nodes.count(ring[i]) == 0)
          throw InputError(
              text("cell ", tag, " has node ", ring[i], ", which is not listed. Export the mesh again."));
        cell.corners[i] = nodes.at(ring[i]);
      }
    }
    return result;
  }

  std::istream &in;
  std::string section;
  bool has_blocks = false;
  bool is_binary = false;
  std::unordered_map<std::int64_t, Vector3> nodes;
  std::vector<std::pair<std::int64_t, Ring>> cells;
  std::set<Ring> known_corners;
};
} // namespace

std::vector<GmshCell> read_gmsh(std::istream &in)
{
  std::vector<GmshCell> cells = GmshReader(in).read();
  if (cells.empty())
    throw InputError("it has no quadrilaterals. Mesh the surface with 'gmsh -2', and if the model has "
                     "physical groups, put the surface in one.");
  return cells;
}

std::vector<GmshCell> read_gmsh(const std::string &path)
{
  if (std::error_code error; !std::filesystem::is_regular_file(path, error))
    throw InputError("there is no such file. Give the path of one, relative to the parameter file.");
  if (std::filesystem::file_size(path) > largest_file)
    throw InputError(text("it has over ", largest_file, " bytes. Export a coarser mesh, with no fields."));
  std::ifstream in(path, std::ios::binary);
  if (!in)
    throw InputError("it cannot be read. Check its permissions.");
  return read_gmsh(in);
}
} // namespace bora::internal
