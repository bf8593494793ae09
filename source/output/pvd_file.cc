#include "output/pvd_file.h"

#include "files/atomic_file.h"
#include "files/open_file.h"
#include "text/number_text.h"

#include <sstream>

namespace bora::internal
{
namespace
{
constexpr std::string_view entry_start = "    <DataSet timestep=\"";

std::string as_attribute(const std::string &value)
{
  std::string escaped;
  for (const char letter : value)
    if (std::string_view("&<>\"\t\r\n").find(letter) == std::string_view::npos)
      escaped += letter;
    else
      escaped += "&#" + std::to_string(letter) + ';';
  return escaped;
}
} // namespace

PvdFile::PvdFile(std::filesystem::path file, std::optional<double> resume_time) : path(std::move(file))
{
  if (!resume_time || !std::filesystem::exists(path))
    return;
  std::istringstream lines(read_whole_file(path));
  for (std::string line; std::getline(lines, line);) {
    if (line.rfind(entry_start, 0) != 0)
      continue;
    const auto time = leading_number<double>(line.substr(entry_start.size()));
    if (time && *time <= *resume_time) {
      entries += line + '\n';
      ++n_entries;
    }
  }
  write(entries);
}

void PvdFile::add(double time, const std::string &relative_name)
{
  const std::string entry = std::string(entry_start) + shortest_digits(time) + R"(" part="0" file=")" +
                            as_attribute(relative_name) + "\"/>\n";
  write(entries + entry);
  entries += entry;
  ++n_entries;
}

void PvdFile::write(const std::string &lines) const
{
  write_atomically(path, "<?xml version=\"1.0\"?>\n"
                         "<VTKFile type=\"Collection\" version=\"0.1\">\n"
                         "  <Collection>\n" +
                             lines + "  </Collection>\n</VTKFile>\n");
}
} // namespace bora::internal
