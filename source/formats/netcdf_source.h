#pragma once

#include <bora/base/errors.h>

#include "files/data_paths.h"

#include <cstddef>
#include <list>
#include <string>
#include <vector>

namespace bora::internal
{
/// A local NetCDF file, open for reading. All faults are InputErrors that name the file.
class NetcdfSource
{
public:
  struct Dimension
  {
    int id; ///< Unique in the file.
    std::string name;
    std::size_t length;
  };

  struct Variable
  {
    int id;
    int type;          ///< An nc_type.
    std::string group; ///< Such as "/forecast/"; empty at the top.
    std::string name;
    std::vector<Dimension> dimensions;
  };

  /// A numeric attribute. It has no values if it is absent.
  struct Numbers
  {
    int type = 0; ///< An nc_type.
    std::vector<double> values;
  };

  /// Refuses a file that is damaged or truncated.
  explicit NetcdfSource(const DataPath &file);
  explicit NetcdfSource(const std::string &name) : NetcdfSource(DataPath{name, name}) {}

  const std::string &name() const { return file_name; }

  /// The variables of all groups, the top one first.
  const std::vector<Variable> &variables() const { return all_variables; }

  /// That of this @p name at the top. Throws InputError if there is none.
  const Variable &variable(const std::string &name) const;

  /// The variable to which an attribute of @p user refers by @p name (CF, section 2.7), or nullptr.
  const Variable *find(const std::string &name, const Variable &user) const;

  /// A text attribute without surrounding blanks, or "".
  std::string attribute(const Variable &variable, const char *name) const;

  /// The same of the whole file.
  std::string attribute(const char *name) const;

  Numbers numbers(const Variable &variable, const char *name) const;

  /// A block of values as they are stored.
  std::vector<double> read(const Variable &variable, const std::vector<std::size_t> &start,
                           const std::vector<std::size_t> &count) const;

  /// All letters of a variable of text.
  std::string read_text(const Variable &variable) const;

  /// File and @p variable, to begin a message.
  std::string describe(const Variable &variable) const
  {
    return text(file_name, ", variable '", variable.group, variable.name, "'");
  }

  /// Throws an InputError that names the file and @p variable, followed by @p parts.
  template <typename... Parts>
  [[noreturn]] void refuse(const Variable &variable, const Parts &...parts) const
  {
    throw InputError(text(describe(variable), ": ", parts...));
  }

private:
  /// Closes the file, also if the constructor throws. Only the files that were used last stay open.
  struct Handle
  {
    Handle() = default;
    Handle(const Handle &) = delete;
    Handle &operator=(const Handle &) = delete;
    ~Handle() { close(); }

    void close();

    int id = -1;
    const Variable *cached = nullptr; ///< The one variable that has a large cache.
  };

  static std::list<Handle *> &open_handles();

  /// That of a @p group, or of the file for "". It is valid while the caller holds the NetcdfLock.
  int id_of(const std::string &group) const;

  void check(int status) const;
  void add_group(int id, const std::string &path);
  void cache_chunks(const Variable &variable, const std::vector<std::size_t> &count) const;
  double least_classic_size(int format) const;

  std::string file_name;
  std::string path;
  mutable Handle file;
  std::vector<Variable> all_variables;
};
} // namespace bora::internal
