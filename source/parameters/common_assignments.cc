#include "parameters/common_assignments.h"

#include <iomanip>
#include <sstream>

namespace bora::internal
{
std::vector<std::string> common_words(const std::vector<std::string> &words, const Communicator &ranks)
{
  std::ostringstream sent;
  if (ranks.is_root())
    for (const std::string &word : words)
      sent << std::quoted(word);
  std::istringstream received(ranks.first_text(sent.str()));
  std::vector<std::string> common;
  for (std::string word; received >> std::quoted(word);)
    common.push_back(word);
  return common;
}

Assignments read_common_assignments(const std::string &file, const Assignments &overrides,
                                    const Communicator &ranks)
{
  std::vector<std::string> words;
  const auto put = [&](const Origin &origin) {
    words.insert(words.end(), {origin.source, std::to_string(origin.line), origin.folder});
  };
  ranks.on_root([&] {
    Assignments assignments = file.empty() ? Assignments() : read_parameter_file(file);
    assignments.insert(assignments.end(), overrides.begin(), overrides.end());
    for (const Assignment &assignment : assignments) {
      words.insert(words.end(), {assignment.path, assignment.value, assignment.coordinates,
                                 std::to_string(assignment.subsections.size())});
      put(assignment.origin);
      for (const Origin &subsection : assignment.subsections)
        put(subsection);
    }
  });

  words = common_words(words, ranks);
  auto next = words.begin();
  const auto take = [&] { return Origin{*next++, std::stoi(*next++), *next++}; };
  Assignments common;
  while (next != words.end()) {
    Assignment &assignment = common.emplace_back(Assignment{*next++, *next++, {}, {}, *next++});
    assignment.subsections.resize(std::stoul(*next++));
    assignment.origin = take();
    for (Origin &subsection : assignment.subsections)
      subsection = take();
  }
  return common;
}
} // namespace bora::internal
