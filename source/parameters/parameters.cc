#include <bora/base/parameters.h>

#include "parameters/parameter_set.h"
#include "parameters/parameter_store.h"
#include "parameters/parameter_values.h"
#include "text/spelling.h"

namespace bora
{
namespace
{
using namespace internal;

std::vector<std::string> sections_of(const std::string &path)
{
  return path.empty() ? std::vector<std::string>() : split(path, '/');
}

/// A reader that keeps its result in @p variable.
template <typename Value, typename Read, typename Spell>
ParameterEntry::Reader bound(Value &variable, Range range, Read read, Spell spell)
{
  return [&variable, range, read, spell](const std::string &words, const std::string & /*folder*/) {
    variable = read(words, range);
    return spell(variable);
  };
}
} // namespace

ParameterSection::ParameterSection(Parameters &parameters, std::string path)
    : parameters(&parameters), path(std::move(path))
{
}

ParameterSection ParameterSection::subsection(const std::string &name) const
{
  return {*parameters, path.empty() ? name : path + "/" + name};
}

void ParameterSection::add(const std::string &name, double &value, Range range,
                           const std::string &description) const
{
  parameters->store->declare({sections_of(path), name, spell_number(value), "a number" + spell_range(range),
                              description, bound(value, range, read_number, spell_number)});
}

void ParameterSection::add(const std::string &name, int &value, Range range,
                           const std::string &description) const
{
  parameters->store->declare(
      {sections_of(path), name, spell_number(value), "a whole number" + spell_range(range), description,
       bound(value, range, read_whole_number, [](int number) { return std::to_string(number); })});
}

void ParameterSection::add(const std::string &name, std::vector<int> &values, Range range,
                           const std::string &description) const
{
  parameters->store->declare({sections_of(path), name, spell_whole_numbers(values),
                              "whole numbers" + spell_range(range), description,
                              bound(values, range, read_whole_numbers, spell_whole_numbers)});
}

void ParameterSection::add(const std::string &name, bool &value, const std::string &description) const
{
  const auto read = [&value](const auto &words, const auto &) {
    return spell_switch(value = read_switch(words));
  };
  parameters->store->declare(
      {sections_of(path), name, spell_switch(value), "true or false", description, read});
}

void ParameterSection::add(const std::string &name, std::string &value, const std::string &description) const
{
  const auto read = [&value](const auto &words, const auto &) { return value = read_text(words); };
  parameters->store->declare({sections_of(path), name, value, "text", description, read});
}

void ParameterSection::add_duration(const std::string &name, double &seconds, Range range,
                                    const std::string &description) const
{
  parameters->store->declare({sections_of(path), name, spell_duration(seconds),
                              "a duration" + spell_range(range, spell_duration), description,
                              bound(seconds, range, read_duration, spell_duration)});
}

void ParameterSection::add_path(const std::string &name, std::string &path,
                                const std::string &description) const
{
  const auto read = [&path](const auto &words, const auto &folder) {
    return path = read_path(words, folder);
  };
  parameters->store->declare({sections_of(this->path), name, path, "a path", description, read});
}

void ParameterSection::add_paths(const std::string &name, std::vector<std::string> &paths,
                                 const std::string &description) const
{
  const auto read = [&paths](const auto &words, const auto &folder) {
    return joined(paths = read_paths(words, folder), ", ");
  };
  parameters->store->declare(
      {sections_of(path), name, joined(paths, ", "), "paths, with commas between", description, read});
}

void ParameterSection::add_choice(const std::string &name, std::string &value,
                                  const std::vector<std::string> &choices,
                                  const std::string &description) const
{
  const auto read = [&value, choices](const auto &words, const auto &) {
    return value = choices[read_choice(words, choices)];
  };
  parameters->store->declare(
      {sections_of(path), name, value, "one of: " + joined(choices, ", "), description, read});
}

void ParameterSection::add_indexed_choice(const std::string &name, int initial,
                                          const std::function<void(int)> &assign,
                                          const std::vector<std::string> &choices,
                                          const std::string &description) const
{
  const auto read = [assign, choices](const auto &words, const auto &) {
    const int index = read_choice(words, choices);
    assign(index);
    return choices[index];
  };
  parameters->store->declare(
      {sections_of(path), name, choices.at(initial), "one of: " + joined(choices, ", "), description, read});
}

void ParameterSection::with_handler(const std::function<void(dealii::ParameterHandler &)> &declare) const
{
  parameters->store->with_handler(sections_of(path), declare);
}
} // namespace bora
