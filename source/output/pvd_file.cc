#include "output/pvd_file.h"

#include <bora/base/errors.h>

#include "files/atomic_file.h"
#include "text/number_text.h"

#include <boost/property_tree/xml_parser.hpp>

#include <sstream>

// deal.II's write_pvd_record() rounds the times to twelve digits, by which a resume could keep the wrong
// entries.

namespace bora::internal
{
namespace tree = boost::property_tree;

PvdFile::PvdFile(std::filesystem::path file, std::optional<double> resume_time) : path(std::move(file))
{
  if (!resume_time || !std::filesystem::exists(path))
    return;
  try {
    tree::ptree stored;
    tree::read_xml(path.string(), stored, tree::xml_parser::no_comments);
    for (const auto &[tag, entry] : stored.get_child("VTKFile.Collection"))
      if (const auto time = entry.get<double>("<xmlattr>.timestep"); time <= *resume_time)
        entries.emplace_back(time, entry.get<std::string>("<xmlattr>.file"));
  } catch (const tree::ptree_error &error) {
    throw InputError(
        text("Cannot continue '", path.string(), "' (", error.what(), "). Move it away to start a new one."));
  }
  write();
}

void PvdFile::add(double time, const std::string &relative_name)
{
  entries.emplace_back(time, relative_name);
  write();
}

void PvdFile::write() const
{
  tree::ptree document;
  document.put("VTKFile.<xmlattr>.type", "Collection");
  document.put("VTKFile.<xmlattr>.version", "0.1");
  tree::ptree &collection = document.put_child("VTKFile.Collection", {});
  for (const auto &[time, name] : entries) {
    tree::ptree &attributes = collection.add_child("DataSet", {}).put_child("<xmlattr>", {});
    attributes.put("timestep", shortest_digits(time));
    attributes.put("part", 0);
    attributes.put("file", name);
  }
  std::ostringstream xml;
  tree::write_xml(xml, document, tree::xml_writer_make_settings<std::string>(' ', 2));
  write_atomically(path, xml.str());
}
} // namespace bora::internal
