#include "formats/netcdf_encoding.h"

#include "text/spelling.h"

#include <netcdf.h>

#include <algorithm>
#include <cfloat>

namespace bora::internal
{
namespace
{
struct IntegerType
{
  int bits = 0; ///< 0 for other types.
  bool is_signed = false;
  double default_fill = NAN; ///< Bytes have none: they are too few to spare one.
};

IntegerType integer_type(int type)
{
  switch (type) {
  case NC_BYTE:
    return {8, true};
  case NC_UBYTE:
    return {8, false};
  case NC_SHORT:
    return {16, true, NC_FILL_SHORT};
  case NC_USHORT:
    return {16, false, NC_FILL_USHORT};
  case NC_INT:
    return {32, true, NC_FILL_INT};
  case NC_UINT:
    return {32, false, NC_FILL_UINT};
  case NC_INT64:
    return {64, true, static_cast<double>(NC_FILL_INT64)};
  case NC_UINT64:
    return {64, false, static_cast<double>(NC_FILL_UINT64)};
  default:
    return {};
  }
}

bool is_integer(int type)
{
  return integer_type(type).bits > 0;
}

double largest_integer(int type)
{
  const IntegerType integer = integer_type(type);
  return std::ldexp(1., integer.bits - (integer.is_signed ? 1 : 0)) - 1;
}
} // namespace

NetcdfEncoding::NetcdfEncoding(const NetcdfSource &file, const NetcdfSource::Variable &variable)
    : type(variable.type)
{
  const auto numbers = [&](const char *name, std::size_t count) {
    Numbers found = file.numbers(variable, name);
    if (!found.values.empty() && found.values.size() != count)
      file.refuse(variable, "its attribute ", name, " has ", found.values.size(), " numbers instead of ",
                  count, ". Correct it.");
    return found;
  };
  for (const double factor : numbers("scale_factor", 1).values)
    scale = factor;
  for (const double term : numbers("add_offset", 1).values)
    offset = term;
  if (!std::isfinite(scale) || !std::isfinite(offset))
    file.refuse(variable, "its scale_factor or add_offset is not finite. Correct it.");

  const IntegerType integer = integer_type(type);
  if (integer.is_signed && lower_case(file.attribute(variable, "_Unsigned")) == "true")
    wrap = std::ldexp(1., integer.bits);
  const Numbers fill = file.numbers(variable, "_FillValue");
  if (!fill.values.empty())
    add_marks(fill, "_FillValue");
  else if (wrap > 0) // The default fill then lies amid the range of the data.
    unwritten_row = as_stored(integer.default_fill);
  else if (!std::isnan(integer.default_fill))
    add_marks({type, {integer.default_fill}}, "the type's default _FillValue");
  add_marks(file.numbers(variable, "missing_value"), "missing_value");

  if (const Numbers range = numbers("valid_range", 2); !range.values.empty())
    add_limits({range.type, {range.values[0]}}, {range.type, {range.values[1]}}, "valid_range");
  else
    add_limits(numbers("valid_min", 1), numbers("valid_max", 1), "valid_min or valid_max");
}

double NetcdfEncoding::as_stored(double number) const
{
  if (type == NC_FLOAT && std::abs(number) <= FLT_MAX)
    return static_cast<float>(number);
  return number < 0 ? number + wrap : number;
}

void NetcdfEncoding::add_marks(const Numbers &numbers, const char *name)
{
  for (const double mark : numbers.values) {
    // A mark that the packed type cannot hold can only be an unpacked value.
    const bool is_unpacked = is_integer(type) && !is_integer(numbers.type) && (scale != 1 || offset != 0) &&
                             (mark != std::round(mark) || std::abs(mark) > largest_integer(type) + wrap + 1);
    marks.push_back(is_unpacked ? std::round(packed(mark)) : as_stored(mark));
    rule += text(rule.empty() ? "" : ", ", name, " ", mark);
  }
  has_rounded_mark = has_rounded_mark || (type == NC_DOUBLE && numbers.type == NC_FLOAT);
}

void NetcdfEncoding::add_limits(const Numbers &lower, const Numbers &upper, const char *name)
{
  if (lower.values.empty() && upper.values.empty())
    return;
  rule += text(rule.empty() ? "" : ", ", "outside ", name);
  double low = lower.values.empty() ? -HUGE_VAL : lower.values[0];
  double high = upper.values.empty() ? HUGE_VAL : upper.values[0];
  // CF wants the limits packed. Their type betrays unpacked ones, unless they just span the packed type.
  const bool spans_type = std::abs(high - largest_integer(type) - wrap / 2) <= 2 ||
                          (upper.values.empty() && std::abs(low + largest_integer(type)) <= 2 && wrap == 0);
  if (is_integer(type) && !is_integer(upper.values.empty() ? lower.type : upper.type) && scale != 0 &&
      !spans_type) {
    if (scale < 0)
      std::swap(low, high);
    lowest = std::round(packed(low));
    highest = std::round(packed(high));
  } else {
    lowest = as_stored(low);
    highest = as_stored(high);
  }
}

void NetcdfEncoding::decode(std::vector<double> &values, std::size_t row_length) const
{
  if (wrap > 0)
    for (double &value : values)
      value = as_stored(value);
  const bool has_unwritten_rows =
      wrap > 0 && std::search_n(values.begin(), values.end(), row_length, unwritten_row) != values.end();
  const auto is_marked = [&](double value) {
    const double rounded = has_rounded_mark ? static_cast<float>(value) : value;
    return std::any_of(marks.begin(), marks.end(),
                       [&](double mark) { return mark == value || mark == rounded; }) ||
           (has_unwritten_rows && value == unwritten_row);
  };
  constexpr double below_default_fill = 9e36; // Of float and double.
  for (double &value : values) {
    const bool is_valid =
        std::abs(value) < below_default_fill && !(value < lowest || value > highest) && !is_marked(value);
    value = is_valid && std::isfinite(value * scale + offset) ? value * scale + offset : NAN;
  }
}

std::vector<double> NetcdfEncoding::read_coordinate(const NetcdfSource &file,
                                                    const NetcdfSource::Variable &variable)
{
  std::vector<std::size_t> count;
  for (const NetcdfSource::Dimension &dimension : variable.dimensions)
    count.push_back(dimension.length);
  if (count.empty())
    count.push_back(1);
  std::vector<double> values = file.read(variable, std::vector<std::size_t>(count.size()), count);
  NetcdfEncoding encoding(file, variable);
  encoding.lowest = -HUGE_VAL;
  encoding.highest = HUGE_VAL;
  encoding.decode(values, values.size());
  return values;
}
} // namespace bora::internal
