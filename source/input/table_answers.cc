#include "input/table_answers.h"

#include <bora/base/errors.h>

#include "dates_and_units/date_text.h"
#include "dates_and_units/units.h"
#include "files/input_file.h"
#include "text/encoding.h"
#include "text/spelling.h"
#include "text/table.h"

#include <boost/locale/encoding_utf.hpp>

#include <filesystem>
#include <fstream>
#include <set>

namespace bora::internal
{
namespace
{
using Json = nlohmann::json;

/// What is not UTF-8 is taken for Latin-1, in which spreadsheets save the degree sign.
std::string as_utf8(const std::string &content)
{
  if (is_utf8(content))
    return content;
  std::u32string letters;
  for (const char byte : content)
    letters += static_cast<unsigned char>(byte);
  return boost::locale::conv::utf_to_utf<char>(letters);
}

/// VRB is the direction of a variable wind.
bool marks_gap(const std::string &cell)
{
  return cell.find_first_not_of("-/*?.") == std::string::npos ||
         is_among(lower_case(cell), "m mm na n/a nan null none missing #n/a #nv #n/d vrb \u2013 \u2014");
}
} // namespace

bool is_table_file(const std::string &path)
try {
  if (std::error_code fault; !std::filesystem::is_regular_file(path, fault))
    return false;
  std::ifstream stream(path, std::ios::binary);
  std::string head(4096, '\0');
  stream.read(head.data(), static_cast<std::streamsize>(head.size()));
  head.resize(static_cast<std::size_t>(stream.gcount()));
  const std::string beginning = decoded_text(head, path);
  return !beginning.empty() && beginning[0] != '<' && beginning.rfind("version https://git-lfs", 0) != 0;
} catch (const InputError &) {
  return false;
}

nlohmann::json read_columns(const std::string &path, const nlohmann::json &wish)
{
  const Table table(as_utf8(decoded_text(read_bytes(path), path)), path, true);
  const auto each_row = [&](const auto &read) {
    Json cells = Json::array();
    for (std::size_t row = 0; row < table.n_rows(); ++row)
      cells.push_back(read(row));
    return cells;
  };
  Json answer{{"headings", table.all_headings()},
              {"lines", each_row([&](std::size_t row) { return table.line(row); })},
              {"words", Json::array()},
              {"numbers", Json::array()}};
  const std::set<std::size_t> fractions = wish.at("fractions");
  for (const std::size_t column : wish.at("words"))
    answer["words"].push_back(each_row([&](std::size_t row) { return table.cell(row, column); }));
  for (const std::size_t column : wish.at("numbers"))
    answer["numbers"].push_back(each_row([&](std::size_t row) {
      return marks_gap(table.cell(row, column))
                 ? Json()
                 : Json(table.number(row, column, fractions.count(column) == 0));
    }));
  return answer;
}

nlohmann::json read_dates(const std::vector<std::string> &dates)
{
  const Calendar calendar;
  const double epoch = calendar.seconds({1970, 1, 1}).value_or(0);
  Json answer = Json::array();
  for (const std::string &words : dates) {
    const std::optional<DateChoice> choice = parse_date(words);
    const std::optional<double> seconds = choice ? calendar.seconds(choice->date) : std::nullopt;
    // In 07.08.05, any of the numbers may be the year.
    constexpr int earliest_year = 1000;
    if (seconds && calendar.covers(*seconds) && choice->period >= DateChoice::Period::day &&
        choice->date.year >= earliest_year)
      answer.push_back(
          {{"seconds", *seconds - epoch}, {"has_hour", choice->period > DateChoice::Period::day}});
    else
      answer.push_back(nullptr);
  }
  return answer;
}

nlohmann::json conversion_between(const std::string &from, const std::string &to)
{
  const std::optional<Conversion> conversion = unit_conversion(from, to);
  return conversion ? Json{conversion->factor, conversion->offset} : Json();
}
} // namespace bora::internal
