#include "input/field_input.h"
#include "support/refusal.h"
#include "support/scratch_files.h"

#include <eccodes.h>

namespace bora::internal
{
namespace
{
using Grib = output_test::ScratchFiles;
using Keys = std::vector<std::pair<std::string, long>>;

double true_value(double longitude, double latitude)
{
  return 5000 + 3 * latitude + 200 * std::sin(longitude * radians_per_degree + 1);
}

/// A message on a grid of 30°, stored in the order that the four bits of @p scanning give.
std::string message(int edition, const char *name, const Keys &keys = {}, int scanning = 0, double shift = 0)
{
  const bool westward = (scanning & 1) != 0;
  const bool northward = (scanning & 2) != 0;
  const bool by_columns = (scanning & 4) != 0;
  const bool alternates = (scanning & 8) != 0;
  codes_handle *handle =
      codes_grib_handle_new_from_samples(nullptr, text("regular_ll_pl_grib", edition).c_str());
  const long degree = edition == 1 ? 1000 : 1000000;
  Keys all{{"Ni", 12},
           {"Nj", 7},
           {"iDirectionIncrement", 30 * degree},
           {"jDirectionIncrement", 30 * degree},
           {"longitudeOfFirstGridPoint", 180 * degree},
           {"longitudeOfLastGridPoint", (westward ? 210 : 150) * degree},
           {"latitudeOfFirstGridPoint", (northward ? -90 : 90) * degree},
           {"latitudeOfLastGridPoint", (northward ? 90 : -90) * degree},
           {"scanningMode",
            (westward ? 128 : 0) + (northward ? 64 : 0) + (by_columns ? 32 : 0) + (alternates ? 16 : 0)},
           {"level", 500},
           {"dataDate", 20240229},
           {"dataTime", 1200},
           {"bitsPerValue", 24}};
  all.insert(all.end(), keys.begin(), keys.end());
  std::size_t length = std::string(name).size();
  EXPECT_EQ(codes_set_string(handle, "shortName", name, &length), 0);
  for (const auto &[key, value] : all)
    EXPECT_EQ(codes_set_long(handle, key.c_str(), value), 0) << key;
  std::vector<double> values;
  const int line_length = by_columns ? 7 : 12;
  for (int i = 0; i < 84; ++i) {
    const int line = i / line_length;
    const int along = alternates && line % 2 == 1 ? line_length - 1 - i % line_length : i % line_length;
    values.push_back(shift + true_value(180 + (westward ? -30 : 30) * (by_columns ? line : along),
                                        (northward ? 30 : -30) * ((by_columns ? along : line) - 3)));
  }
  EXPECT_EQ(codes_set_double_array(handle, "values", values.data(), values.size()), 0);
  const void *bytes = nullptr;
  codes_get_message(handle, &bytes, &length);
  std::string result(static_cast<const char *>(bytes), length);
  codes_handle_delete(handle);
  return result;
}

/// One message of edition 2 with the fields of both, which share all before section 4.
std::string merged(const std::string &first, const std::string &second)
{
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(second[i]); };
  std::size_t offset = 16;
  while (byte(offset + 4) != 4)
    offset += 256 * byte(offset + 2) + byte(offset + 3);
  std::string both = first.substr(0, first.size() - 4) + second.substr(offset);
  both[14] = static_cast<char>(both.size() / 256);
  both[15] = static_cast<char>(both.size() % 256);
  return both;
}

void expect_field(const FieldRequest &request, double shift = 0)
{
  const GlobalField field = read_global_field(request);
  ASSERT_EQ(field.values.size(), 84);
  for (std::size_t i = 0; i < field.values.size(); ++i) {
    const Place place = field.place(i);
    ASSERT_NEAR(field.values[i] - shift,
                true_value(place.longitude / radians_per_degree, place.latitude / radians_per_degree), 0.01);
  }
}

TEST_F(Grib, EveryScanningOrderGivesTheSameField)
{
  for (const int edition : {1, 2})
    for (int scanning = 0; scanning < 8 * edition; ++scanning) {
      SCOPED_TRACE(text("edition ", edition, ", scanning ", scanning));
      expect_field({put("z.grib", message(edition, "gh", {}, scanning)), "", Quantity::height});
    }
}

TEST_F(Grib, FindsEveryFieldOfAMessageAmongOtherEditionsAndPadding)
{
  const std::string file = put("mixed.grib", message(1, "t") + std::string(5000, '\0') +
                                                 merged(message(2, "u"), message(2, "v", {}, 0, 7)));
  expect_field({file, "", Quantity::eastward_wind});
  expect_field({file, "", Quantity::northward_wind}, 7);
}

TEST_F(Grib, ChoosesTheLevelAndTheShortestForecastForADate)
{
  FieldRequest request{
      put("z.grib", message(2, "gh", {{"step", 12}}, 0, 1) + message(2, "gh", {}, 0, 2) +
                        message(2, "gh", {{"dataTime", 1800}, {"step", 6}, {"level", 300}}, 0, 3) +
                        message(2, "gh", {{"dataTime", 1800}, {"step", 6}}, 0, 4)),
      "", Quantity::height};
  expect_field(request, 2);
  request.date = parse_date("2024-03-01 00:00");
  expect_field(request, 4);
  request.level = 300;
  expect_field(request, 3);
}

TEST_F(Grib, RefusesForTheTrueCause)
{
  const auto expect_cause = [&](const std::string &contents, const std::string &cause) {
    expect_refusal(
        [&] {
          read_global_field({put("bad.grib", contents), "", Quantity::height});
        },
        {"bad.grib", cause});
  };
  const auto member = [](long number) {
    return message(2, "gh", {{"productDefinitionTemplateNumber", 1}, {"perturbationNumber", number}});
  };
  expect_cause(member(0) + member(1), "2 members");
  expect_cause(message(2, "gh", {{"typeOfFirstFixedSurface", 105}}), "model levels");
  expect_cause(message(1, "gh", {{"longitudeOfLastGridPoint", 191000}}), "regional");
  expect_cause(message(1, "t"), "Its fields are: t");
  for (const int edition : {1, 2}) {
    const std::string whole = message(edition, "gh");
    for (const std::size_t rest : {std::size_t{6}, whole.size() / 2, whole.size() - 1})
      expect_cause(whole + whole.substr(0, rest), "truncated");
  }
}
} // namespace
} // namespace bora::internal
