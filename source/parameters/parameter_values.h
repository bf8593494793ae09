#pragma once

#include <bora/base/parameters.h>

#include <string>
#include <vector>

/*
 * Values of parameters, from and to text. Each read_ function takes the spellings of doc/parameter-files.md
 * and throws InputError with the cause and the remedy; the caller adds the place. Reading what a spell_
 * function wrote gives the same bits.
 */
namespace bora::internal
{
double read_number(const std::string &words, Range range = any_number);
int read_whole_number(const std::string &words, Range range = any_number);
std::vector<int> read_whole_numbers(const std::string &words, Range range = any_number);
/// In seconds.
double read_duration(const std::string &words, Range range = any_number);
bool read_switch(const std::string &words);
/// The index of the choice.
int read_choice(const std::string &words, const std::vector<std::string> &choices);
/// One line of UTF-8.
std::string read_text(const std::string &words);
/// An absolute path or "", where a relative one starts from the absolute path @p folder.
std::string read_path(const std::string &words, const std::string &folder);

/// Several, with commas between. A comma belongs to a name if there is a file of that name.
std::vector<std::string> read_paths(const std::string &words, const std::string &folder);

std::string spell_number(double value);
std::string spell_whole_numbers(const std::vector<int> &values);
std::string spell_duration(double seconds);
std::string spell_switch(bool value);
/// Such as " from 1 to 10", with the leading space; "" for any number.
std::string spell_range(Range range, std::string (*spell)(double) = spell_number);
} // namespace bora::internal
