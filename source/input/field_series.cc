#include "input/field_series.h"

#include <bora/base/constants.h>

#include "input/twin_records.h"

#include <algorithm>
#include <iomanip>

namespace bora::internal
{
namespace
{
using Kind = Levels::Kind;

/// Times this close (s) are the same: files round them to a few digits of an hour or a day.
constexpr double same_time = 0.5;

/// The length of the period in s.
double length_of(const DateChoice &choice, const Calendar &calendar)
{
  using Period = DateChoice::Period;
  if (choice.period == Period::year || choice.period == Period::month)
    return calendar.seconds(choice.date.months_later(choice.period == Period::year ? 12 : 1)).value_or(0) -
           calendar.seconds(choice.date.months_later(0)).value_or(0);
  return choice.period == Period::day      ? seconds_per_day
         : choice.period == Period::hour   ? 3600
         : choice.period == Period::minute ? 60
                                           : 0;
}

/// On a grid that is not understood, all dimensions are strange.
bool is_faulty(const StoredField &field)
{
  return !field.fault.empty() && field.grid != StoredField::Grid::other;
}

std::string spelled(const DateChoice &choice)
{
  const std::optional<double> seconds = Calendar().seconds(choice.date);
  return (seconds && Calendar().covers(*seconds) ? Calendar().date(*seconds) : choice.date).spelled();
}
} // namespace

FieldSeries::FieldSeries(const DataFiles &files, FieldRequest wanted)
    : request(std::move(wanted)), found(files, request)
{
  if (exists())
    arrange_times();
  else
    absent = text(
        file_names(files), " has no ",
        request.variable.empty() ? text(convention(request.quantity).description, " under a usual name")
                                 : "variable " + cited(request.variable),
        ". Its fields are: ", field_names(files), ". Name one of them as the variable, or use another file.");
}

FieldSeries::FieldSeries(const std::shared_ptr<const StoredField> &field, Quantity quantity)
    : request{"", "", quantity}, slots(1)
{
  add(0, field);
}

void FieldSeries::add(std::size_t time, const std::shared_ptr<const StoredField> &field)
{
  found.parts.push_back(field);
  slots[time].push_back({field.get(), 0});
  agreed.clear();
}

void FieldSeries::require() const
{
  if (!exists())
    throw InputError(found.unsuitable.empty() ? absent : found.unsuitable);
  if (!found.member_fault.empty())
    refuse(found.member_fault);
  if (std::all_of(found.parts.begin(), found.parts.end(), [](const auto &part) { return is_faulty(*part); }))
    refuse(first().fault);
}

void FieldSeries::arrange_times()
{
  std::vector<Slot> all;
  for (const auto &part : found.parts)
    for (std::size_t time = 0; time < part->times.size(); ++time)
      all.push_back({part.get(), time});
  const bool are_dated = std::all_of(all.begin(), all.end(), [](const Slot &s) { return s.when().seconds; });
  const bool are_forecasts =
      std::any_of(all.begin(), all.end(), [](const Slot &s) { return s.when().lead != 0; });
  if (!are_dated || (found.parts.size() == 1 && !are_forecasts)) {
    for (const Slot &slot : all) {
      slots.resize(std::max(slots.size(), slot.time + 1));
      slots[slot.time].push_back(slot);
    }
    return;
  }
  std::stable_sort(all.begin(), all.end(), [](const Slot &a, const Slot &b) {
    return std::pair(a.when().seconds, a.when().lead) < std::pair(b.when().seconds, b.when().lead);
  });
  for (const Slot &slot : all) {
    const RecordTime *last = slots.empty() ? nullptr : &slots.back()[0].when();
    if (last == nullptr ||
        *slot.when().seconds - *last->seconds > same_time + last->precision + slot.when().precision)
      slots.push_back({slot});
    else if (slot.when().lead == last->lead)
      slots.back().push_back(slot);
  }
}

std::vector<RecordTime> FieldSeries::times() const
{
  std::vector<RecordTime> result;
  for (const std::vector<Slot> &slot : slots)
    result.push_back(slot[0].when());
  return result;
}

std::optional<std::size_t> FieldSeries::find_date(const DateChoice &wanted) const
{
  std::optional<std::size_t> best;
  std::pair least(true, HUGE_VAL);
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const Slot &slot = slots[i][0];
    const RecordTime &time = slot.when();
    const std::optional<double> start = slot.field->calendar.seconds(wanted.date);
    if (!start || !time.seconds)
      continue;
    // A record with bounds also answers to their middle, and to the date that its file gives it.
    const double middle = slot.field->statistic == "sum" ? 0 : (time.mean_from + time.mean_until) / 2;
    for (const double shift : {0., time.nominal, middle}) {
      const double later = *time.seconds + shift - *start;
      const bool matches = std::abs(later) <= same_time + wanted.precision + time.precision ||
                           (later > 0 && later < length_of(wanted, slot.field->calendar) - same_time);
      // The index decides between records of one date.
      if (const std::pair distance(shift != 0, std::abs(later));
          matches && (distance < least || (distance == least && static_cast<int>(i) == request.time_index))) {
        least = distance;
        best = i;
      }
    }
  }
  return best;
}

std::size_t FieldSeries::find_seconds(double wanted) const
{
  std::vector<double> elapsed;
  for (const RecordTime &time : times()) {
    if (!time.elapsed)
      refuse(
          "it has no times in units of a fixed length. Give it a time coordinate in seconds, minutes, hours "
          "or days.");
    elapsed.push_back(*time.elapsed);
  }
  const auto nearest = std::min_element(elapsed.begin(), elapsed.end(), [&](double a, double b) {
    return std::abs(a - wanted) < std::abs(b - wanted);
  });
  if (std::abs(*nearest - wanted) > 1e-6 + 2e-7 * std::abs(wanted)) // Times may be single-precision.
    refuse("it has no record at ", std::setprecision(10), wanted, " s. Choose one of ", listed(elapsed),
           " s.");
  return nearest - elapsed.begin();
}

std::string FieldSeries::spelled_dates() const
{
  std::vector<std::string> dates;
  for (const std::vector<Slot> &slot : slots)
    if (slot[0].when().seconds)
      dates.push_back(slot[0].field->calendar.date(*slot[0].when().seconds).spelled());
  return listed(dates);
}

std::size_t FieldSeries::find_time(FieldOrigin &origin) const
{
  using OtherDates = FieldRequest::OtherDates;
  const bool is_dated = slots[0][0].when().seconds.has_value();
  if (request.date && is_dated) {
    if (const std::optional<std::size_t> index = find_date(*request.date))
      return *index;
    if (request.other_dates == OtherDates::refused)
      refuse("it has no record for '", spelled(*request.date), "', only for ", spelled_dates(),
             ". Choose a date that all files have.");
  }
  if (request.date && request.other_dates != OtherDates::accepted &&
      (is_dated || !origin.date_fault.empty() || request.other_dates == OtherDates::refused))
    origin.warnings.push_back(text(
        is_dated                    ? "it has no record for " + spelled(*request.date)
        : origin.date_fault.empty() ? "it has no date"
                                    : "its times cannot be read as dates (" + origin.date_fault + ")",
        ", so its record is chosen by ", request.seconds ? "the time since its own epoch" : "the time index",
        ", and may be of another date than the run. Use a file with that date, in CF's units of time."));
  if (request.seconds)
    return find_seconds(*request.seconds);
  if (static_cast<std::size_t>(request.time_index) < slots.size())
    return request.time_index;
  if (request.other_dates == OtherDates::refused)
    refuse("it has ", slots.size(), " time(s), so the time index ", request.time_index,
           " does not exist. Indices start at 0.");
  return 0;
}

std::size_t FieldSeries::choose_time(FieldOrigin &origin) const
{
  origin.date_fault = first().date_fault;
  const std::size_t index = find_time(origin);
  const StoredField &field = *slots[index][0].field;
  const RecordTime &time = slots[index][0].when();
  for (const Slot &slot : slots[index]) {
    if (is_faulty(*slot.field))
      throw InputError(slot.field->name + ": " + slot.field->fault);
    origin.member = origin.member.empty() ? slot.field->member : origin.member;
  }
  if (is_of_air(request.quantity) && !fits_standard_name(field.standard_name, request.quantity))
    origin.warnings.push_back(text("its standard name is ", cited(field.standard_name),
                                   ", but it is taken for the ", convention(request.quantity).description,
                                   ". If it is not, name another variable."));
  origin.name = field.name;
  origin.time_index = static_cast<int>(index);
  if (time.seconds) {
    // The user knows the date better than a coordinate in single precision does.
    const std::optional<double> typed =
        request.date ? field.calendar.seconds(request.date->date) : std::nullopt;
    const bool is_typed = typed && std::abs(*typed - *time.seconds) <= time.precision;
    origin.date = {field.calendar.date(is_typed ? *typed : *time.seconds), DateChoice::Period::instant,
                   is_typed ? request.date->precision : time.precision};
    origin.report += ", " + origin.date->date.spelled();
  }
  const bool has_bounds = time.seconds && field.statistic == "mean" && time.mean_until > time.mean_from;
  if (!origin.member.empty() && origin.member != "0")
    origin.report += ", member " + origin.member;
  if (time.lead != 0 && time.lead != -time.mean_from)
    origin.report += text(" (a forecast for ", time.lead / 3600, " h)");
  if (has_bounds)
    origin.report += text(" (a mean from ", field.calendar.date(*time.seconds + time.mean_from).spelled(),
                          " to ", field.calendar.date(*time.seconds + time.mean_until).spelled(), ")");
  else if (!field.statistic.empty())
    origin.report += text(" (a ", field.statistic, ")");
  if (slots.size() > 1)
    origin.report += text(", time index ", index, " of ", slots.size(), " times");
  return index;
}

std::vector<double> FieldSeries::levels(std::size_t time) const
{
  std::vector<double> result;
  for (const Slot &slot : slots[time]) {
    const std::vector<double> &pressures = slot.field->levels.pressures;
    const std::vector<double> known = result;
    for (std::size_t k = 0; k < pressures.size(); ++k)
      if (slot.field->has_record(slot.time, k) && !has_level(known, pressures[k]))
        result.push_back(pressures[k]);
  }
  return result;
}

std::optional<double> FieldSeries::choose_level(std::size_t time, FieldOrigin &origin) const
{
  const std::vector<double> pressures = levels(time);
  if (const Levels &own = field_at(time).levels; own.kind != Kind::pressure) {
    if (!own.description.empty())
      origin.report += ", " + own.description;
    return {};
  }
  const double wanted = request.level > 0 ? request.level : usual_level;
  for (const double pressure : pressures)
    if (pressures.size() == 1 || is_same_level(pressure, wanted)) {
      if (request.level > 0 && !is_same_level(pressure, wanted))
        origin.warnings.push_back(text("its only level, ", pressure, " hPa, is read instead of ", wanted,
                                       " hPa. Set Level to that, or use another file."));
      origin.level = pressure;
      origin.report += text(", at ", pressure, " hPa");
      return pressure;
    }
  refuse("it has no level at ", wanted, " hPa. Choose one of ", listed(pressures), ".");
}

std::vector<FieldSeries::Address> FieldSeries::places(std::size_t time, std::optional<double> level) const
{
  std::vector<Address> all;
  for (const Slot &slot : slots[time]) {
    const std::vector<double> &pressures = slot.field->levels.pressures;
    for (std::size_t k = 0; k < std::max<std::size_t>(pressures.size(), 1); ++k)
      if (slot.field->has_record(slot.time, k) &&
          (!level ||
           (k < pressures.size() && (pressures[k] == *level || is_same_level(pressures[k], *level))))) {
        all.push_back({slot, k});
        break;
      }
  }
  return all;
}

bool FieldSeries::is_empty(std::size_t time, double level) const
{
  const std::vector<Address> all = places(time, level);
  return std::all_of(all.begin(), all.end(), [](const Address &address) { return address.is_empty(); });
}

FieldSeries::Address FieldSeries::find(std::size_t time, std::optional<double> level) const
{
  const std::vector<Address> all = places(time, level);
  if (all.empty())
    refuse("it has no level at ", level.value_or(0), " hPa. Choose one of ", listed(levels(time)), ".");
  const std::pair key(time, level.value_or(-1));
  if (all.size() == 1 || agreed.count(key) > 0)
    return all.size() == 1 ? all[0] : agreed.at(key);
  Address chosen = all[0];
  std::optional<Record> record;
  for (const Address &twin : all) {
    if (twin.slot.field->grid == StoredField::Grid::other || twin.is_empty())
      continue;
    if (record)
      require_agreement(*record, read(twin, {}),
                        level && twin.slot.field->levels.kind == Kind::pressure ? text(" at ", *level, " hPa")
                                                                                : "");
    else
      record = read(chosen = twin, {});
  }
  return agreed.emplace(key, chosen).first->second;
}

Record FieldSeries::read(std::size_t time, std::optional<double> level,
                         const std::optional<RecordPart> &part) const
{
  return read(find(time, level), part);
}

Record FieldSeries::read(const Address &address, const std::optional<RecordPart> &part) const
{
  const auto &[slot, k] = address;
  Record record{
      slot.field, part ? slot.field->read_part(slot.time, k, *part) : slot.field->read(slot.time, k), {}, {}};
  if (slot.field->is_derived)
    record.units = slot.field->units;
  else
    convert(record);
  return record;
}

void FieldSeries::convert(Record &record) const
{
  const StoredField &field = *record.field;
  const std::string units = !request.units.empty() ? request.units
                            : !field.units.empty() ? field.units
                                                   : request.default_units;
  const bool is_any = request.quantity == Quantity::any;
  const Convention usual = convention(request.quantity);
  record.units = !is_any ? usual.unit : request.wanted_units;
  std::optional<Conversion> conversion =
      is_any ? unit_conversion(units, record.units) : conversion_to(request.quantity, units);
  if (!conversion && is_any) {
    record.units = units;
    return;
  }
  if (!conversion)
    throw InputError(
        text(field.name, ": ",
             units.empty() ? "it has no units"
                           : text(request.units.empty() ? "its units " : "the stated units ", cited(units),
                                  " are unknown, or are not those of a ", usual.description),
             ". ",
             request.units_parameter.empty() ? "Set its attribute 'units'" : "Set " + request.units_parameter,
             " to its true units, such as ", usual.unit, ", ", usual.other_units, "."));
  if (!request.units.empty())
    record.conversion = text(" (stated to be in ", units, ")");
  else if (conversion->changes_values())
    record.conversion = text(" (converted from ", units, ")");
  if (field.points_down && request.quantity == Quantity::relief)
    conversion->factor *= -1;
  if (conversion->changes_values())
    for (double &value : record.values)
      value = (*conversion)(value);
  // Gravity weakens upward, so a geopotential metre is the longer.
  if (request.quantity == Quantity::height && is_geometric_height(field.standard_name) &&
      field.levels.kind == Kind::pressure) {
    for (double &value : record.values)
      value /= 1 + value / earth::radius;
    record.conversion += " (converted from geometric height)";
  }
}
} // namespace bora::internal
