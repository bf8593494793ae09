#pragma once

#include <bora/base/errors.h>

#include <cstddef>
#include <string>
#include <vector>

namespace bora::internal
{
/// What becomes of values that are marked as missing, never written, or not finite.
enum class MissingValues
{
  refused,
  as_nan
};

/// A local NetCDF file, open for reading. All faults are InputErrors that name the file.
class NetcdfSource
{
public:
  struct Dimension
  {
    std::string name;
    std::size_t length;
  };

  struct Variable
  {
    int id;
    std::string name;
    std::vector<Dimension> dimensions;
  };

  /// Refuses a file that is damaged or truncated.
  explicit NetcdfSource(const std::string &name);

  const std::string &name() const { return file_name; }

  /// The variables of the root group.
  const std::vector<Variable> &variables() const { return all_variables; }

  /// The variable called @p name, or else one that differs only in letter case, or nullptr.
  const Variable *find(const std::string &name) const;

  /// A text attribute without surrounding blanks, or "".
  std::string attribute(const Variable &variable, const char *name) const;

  /// A block of values, unpacked.
  std::vector<double> read(const Variable &variable, const std::vector<std::size_t> &start,
                           const std::vector<std::size_t> &count, MissingValues missing) const;

  /// All values of a coordinate, which has one dimension or none.
  std::vector<double> read_coordinate(const Variable &variable) const;

  /// File and @p variable, to begin a message.
  std::string describe(const Variable &variable) const
  {
    return text(file_name, ", variable '", variable.name, "'");
  }

  /// Throws an InputError that names the file and @p variable, followed by @p parts.
  template <typename... Parts>
  [[noreturn]] void refuse(const Variable &variable, const Parts &...parts) const
  {
    throw InputError(text(describe(variable), ": ", parts...));
  }

private:
  /// Closes the file, also if the constructor throws.
  struct Handle
  {
    Handle() = default;
    Handle(const Handle &) = delete;
    Handle &operator=(const Handle &) = delete;
    ~Handle();

    int id = -1;
  };

  void check(int status) const;
  std::vector<double> numeric_attribute(const Variable &variable, const char *name) const;
  std::vector<double> missing_marks(const Variable &variable, const std::vector<double> &values) const;
  double least_classic_size(int format) const;

  std::string file_name;
  Handle file;
  std::vector<Variable> all_variables;
};
} // namespace bora::internal
