#pragma once

#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace dealii
{
class ParameterHandler;
}

namespace bora
{
/// The values that a number may take. Non-finite ones are always refused.
struct Range
{
  double lowest = std::numeric_limits<double>::lowest(); ///< The lower bound.
  double highest = std::numeric_limits<double>::max();   ///< The upper bound, which is allowed.
  bool excludes_lowest = false;                          ///< Whether the lower bound itself is refused.
};

constexpr Range any_number{};                                          ///< Every finite number.
constexpr Range not_negative{0};                                       ///< Zero and above.
constexpr Range positive{0, std::numeric_limits<double>::max(), true}; ///< Above zero.

class Parameters;

/**
 * A subsection of the parameter file, in which a class declares its parameters.
 *
 * Each `add` binds a variable: its present value is the default, and it receives the user's value when the
 * parameters are read. The description gives the unit. This is a thin layer over deal.II's ParameterHandler
 * that keeps its large headers out of most files.
 */
class ParameterSection
{
public:
  /// The subsection at @p path, such as "Case/Williamson5".
  ParameterSection(Parameters &parameters, std::string path);

  /// A subsection of this one.
  ParameterSection subsection(const std::string &name) const;

  /// A number.
  void add(const std::string &name, double &value, Range range, const std::string &description) const;
  /// A whole number.
  void add(const std::string &name, int &value, Range range, const std::string &description) const;
  /// Whole numbers, written `60, 30` or `60x30`.
  void add(const std::string &name, std::vector<int> &values, Range range,
           const std::string &description) const;
  /// A switch.
  void add(const std::string &name, bool &value, const std::string &description) const;
  /// Free text, or a formula.
  void add(const std::string &name, std::string &value, const std::string &description) const;
  /// A number with `s`, `min`, `h` or `days`.
  void add_duration(const std::string &name, double &seconds, Range range,
                    const std::string &description) const;
  /// A path, relative to the file that sets it. The variable receives an absolute path, or "".
  void add_path(const std::string &name, std::string &path, const std::string &description) const;
  /// Such paths, with commas between.
  void add_paths(const std::string &name, std::vector<std::string> &paths,
                 const std::string &description) const;
  /// One of several words.
  void add_choice(const std::string &name, std::string &value, const std::vector<std::string> &choices,
                  const std::string &description) const;

  /// One of several words, which stand for the enumerators 0, 1, ... in order.
  template <typename Enum>
  void add_choice(const std::string &name, Enum &value, const std::vector<std::string> &choices,
                  const std::string &description) const
  {
    add_indexed_choice(
        name, static_cast<int>(value), [&value](int index) { value = static_cast<Enum>(index); }, choices,
        description);
  }

  /// Declares parameters in the manner of a deal.II tutorial, with the handler inside this subsection.
  void with_handler(const std::function<void(dealii::ParameterHandler &)> &declare) const;

private:
  void add_indexed_choice(const std::string &name, int initial, const std::function<void(int)> &assign,
                          const std::vector<std::string> &choices, const std::string &description) const;

  Parameters *parameters;
  std::string path;
};

/// Parameter paths with values, such as {{"Time/Step", "900 s"}}.
using Settings = std::vector<std::pair<std::string, std::string>>;
} // namespace bora
