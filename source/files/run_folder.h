#pragma once

#include "files/open_file.h"

#include <optional>

namespace bora::internal
{
/// The folder of a run, held against other runs for as long as this object lives.
class RunFolder
{
public:
  enum class Mode
  {
    fresh,
    overwrite,
    resume
  };

  struct Request
  {
    std::filesystem::path parameter_file;
    std::string parameter_text;   ///< Every parameter as used.
    std::filesystem::path output; ///< Empty: a numbered folder, the latest for a resume and else a new one.
    Mode mode = Mode::fresh;
    std::filesystem::path numbered_parent = "output";
  };

  /// Refuses with an InputError, before anything is changed. Otherwise Mode::overwrite deletes the earlier
  /// results, so check all other input first.
  explicit RunFolder(const Request &request);

  /// The folder that a @p request to resume means. Changes nothing.
  static std::filesystem::path to_resume(const Request &request);

  const std::filesystem::path &path() const { return folder; }

  /// Writes the request's parameter text.
  void write_parameters() const;

  /// Makes the folder for the VTU files, and removes those numbered @p first_index or higher.
  void prepare_solutions(unsigned first_index) const;

private:
  void claim(const Request &request);
  void take_lock();
  void remove_results(const std::filesystem::path &spared) const;

  std::filesystem::path folder;
  std::string parameter_text;
  std::optional<OpenFile> lock;
};
} // namespace bora::internal
