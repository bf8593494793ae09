/// @file
/// The program bora-read, through which the Python tools read files, dates and units by Bora's own rules.
///
/// Each line of its input is a request in JSON, whose `ask` says what is wanted of its `files`. The reply is
/// a line of JSON with the `answer`, or after a refusal with the `error`. A field's values follow it as
/// native doubles.

#include "input/field_answers.h"
#include "input/table_answers.h"

#include <nlohmann/json.hpp>

#include <iostream>

namespace
{
using namespace bora::internal;
using Json = nlohmann::json;

/// Keeps the files of the last request open.
class Session
{
public:
  Json answer(const Json &wish, std::vector<double> &values)
  {
    const std::string ask = wish.at("ask");
    if (ask == "dates")
      return read_dates(wish.at("dates"));
    if (ask == "conversion")
      return conversion_between(wish.at("from"), wish.at("to"));
    const std::vector<std::string> wanted = wish.at("files");
    if (ask == "is_table")
      return is_table_file(wanted.at(0));
    if (ask == "columns")
      return read_columns(wanted.at(0), wish);
    if (wanted != names) {
      files = open_data_files(wanted);
      names = wanted;
    }
    if (ask == "quantities")
      return list_quantities(files);
    return ask == "times" ? list_times(files, wish) : read_field(files, wish, values);
  }

private:
  std::vector<std::string> names;
  DataFiles files;
};
} // namespace

int main()
{
  Session session;
  for (std::string line; std::getline(std::cin, line);) {
    Json reply;
    std::vector<double> values;
    try {
      reply["answer"] = session.answer(Json::parse(line), values);
    } catch (const std::exception &error) {
      reply = {{"error", error.what()}};
      values.clear();
    }
    std::cout << reply.dump(-1, ' ', true, Json::error_handler_t::replace) << '\n';
    std::cout.write(reinterpret_cast<const char *>(values.data()),
                    static_cast<std::streamsize>(values.size() * sizeof(double)));
    std::cout.flush();
  }
}
