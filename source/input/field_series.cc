#include "input/field_series.h"

#include <bora/base/constants.h>

#include "text/spelling.h"

#include <algorithm>
#include <iomanip>
#include <set>

namespace bora::internal
{
namespace
{
using Kind = Levels::Kind;

/// Times this close (s) are the same: files round them to a few digits of an hour or a day.
constexpr double same_time = 0.5;

/// The entries of @p file that answer to each of the names in turn, the likeliest name first.
std::vector<std::vector<std::size_t>> candidates(const DataFile &file, const FieldRequest &request)
{
  std::vector<std::vector<std::size_t>> result;
  const auto add = [&](const auto &matches) {
    result.emplace_back();
    for (std::size_t i = 0; i < file.entries.size(); ++i)
      if (matches(file.entries[i]))
        result.back().push_back(i);
  };
  const Convention usual = convention(request.quantity);
  const std::vector<std::string> names =
      request.variable.empty()
          ? split(replaced(usual.names, "#", text(request.level > 0 ? request.level : usual_level)), ' ')
          : std::vector{request.variable};
  for (const std::string &name : names) {
    add([&](const auto &entry) {
      return entry.group + entry.name == name || entry.group + entry.name == "/" + name;
    });
    add([&](const auto &entry) { return lower_case(entry.group + entry.name) == lower_case(name); });
    add([&](const auto &entry) {
      return !entry.group.empty() && lower_case(entry.name) == lower_case(name);
    });
  }
  if (request.variable.empty())
    for (const DataFile::Entry &wanted : file.entries)
      if (is_among(wanted.standard_name, usual.standard_names))
        add([&](const auto &entry) { return entry.name == wanted.name; });
  return result;
}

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

std::string spelled(const DateChoice &choice)
{
  const std::optional<double> seconds = Calendar().seconds(choice.date);
  return (seconds && Calendar().covers(*seconds) ? Calendar().date(*seconds) : choice.date).spelled();
}
} // namespace

DataFiles open_data_files(const std::vector<std::string> &names)
{
  DataFiles files;
  for (const std::string &name : names)
    files.push_back(open_data_file(name));
  return files;
}

std::string file_names(const DataFiles &files)
{
  std::vector<std::string> names;
  for (const auto &file : files)
    names.push_back(file->name);
  return listed(names);
}

std::string field_names(const DataFiles &files)
{
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const auto &file : files)
    for (const DataFile::Entry &entry : file->entries)
      if (seen.insert(entry.group + entry.name).second)
        names.push_back(entry.group + entry.name);
  return names.empty() ? "none" : listed(names);
}

FieldSeries::FieldSeries(const DataFiles &files, FieldRequest wanted) : request(std::move(wanted))
{
  for (const auto &file : files)
    add_parts(*file);
  // ERA5 has a z on pressure levels in one file, and the z of the ground in another.
  const auto lacks_levels = [](const auto &part) { return part->levels.kind != Kind::pressure; };
  if (!std::all_of(parts.begin(), parts.end(), lacks_levels))
    parts.erase(std::remove_if(parts.begin(), parts.end(), lacks_levels), parts.end());
  if (exists())
    arrange_times();
  else
    absent = text(
        file_names(files), " has no ",
        request.variable.empty() ? text(convention(request.quantity).description, " under a usual name")
                                 : "variable " + cited(request.variable),
        ". Its fields are: ", field_names(files), ". Name one of them as the variable, or use another file.");
}

/// Why @p field cannot be what is wanted, or "".
std::string FieldSeries::objection(const StoredField &field) const
{
  const Levels &levels = field.levels;
  const char *description = convention(request.quantity).description;
  if (request.quantity != Quantity::any && !field.statistic.empty() &&
      !is_among(field.statistic, "mean median") && !is_at_ground(request.quantity))
    return text("it holds a statistic (", field.statistic, "), not the ", description,
                " itself. Use another variable or file.");
  if (is_in_soil(request.quantity))
    return levels.kind == Kind::soil || !request.variable.empty() ? "" : "it does not lie in the soil.";
  if (is_at_ground(request.quantity)) {
    if (levels.kind == Kind::pressure || levels.kind == Kind::soil ||
        (levels.kind == Kind::other && !levels.may_be_ground && request.variable.empty()))
      return text("it lies ", levels.kind == Kind::pressure ? "on pressure levels" : levels.description,
                  ", so it is no ", description, ". Name another variable or file.");
    return "";
  }
  if (levels.kind == Kind::pressure || (levels.kind == Kind::unstated && !request.needs_levels) ||
      (request.quantity == Quantity::any && !request.needs_levels && field.fault.empty() &&
       levels.pressures.size() < 2))
    return "";
  if (levels.kind == Kind::unstated)
    return "it has no coordinate of pressure. Use data on pressure levels.";
  return text("it lies ", levels.kind == Kind::ground ? "at the ground" : levels.description,
              ", not on a pressure level. Use data on pressure levels, or interpolate to them (cdo ml2pl).");
}

void FieldSeries::add_parts(const DataFile &file)
{
  for (const std::vector<std::size_t> &entries : candidates(file, request)) {
    std::vector<std::shared_ptr<const StoredField>> found;
    for (const std::size_t entry : entries) {
      if (file.entries[entry].group != file.entries[entries[0]].group)
        throw InputError(text(file.name, " has '", file.entries[entry].name,
                              "' in several groups. Name the variable with its group, as in ",
                              file.entries[entry].group, file.entries[entry].name, "."));
      const std::shared_ptr<const StoredField> field = file.field(entry);
      const std::string cause = objection(*field);
      if (cause.empty())
        found.push_back(field);
      else if (unsuitable.empty())
        unsuitable = field->name + ": " + cause;
    }
    if (found.empty())
      continue;
    // GRIB has one name for a variable on all kinds of level, and for its means as well.
    const auto rank = [](const auto &field) {
      return std::pair(field->levels.kind == Kind::pressure ? 0
                       : field->levels.kind == Kind::other  ? 2
                                                            : 1,
                       field->statistic);
    };
    const auto best = *std::min_element(found.begin(), found.end(),
                                        [&](const auto &a, const auto &b) { return rank(a) < rank(b); });
    for (const auto &field : found)
      if (rank(field) == rank(best) && field->levels.description == best->levels.description)
        parts.push_back(field);
    return;
  }
}

void FieldSeries::require() const
{
  if (!exists())
    throw InputError(unsuitable.empty() ? absent : unsuitable);
  for (const auto &part : parts) {
    // On a grid that is not understood, all dimensions are strange.
    if (!part->fault.empty() && part->grid != StoredField::Grid::other)
      throw InputError(part->name + ": " + part->fault);
    if (part->member != first().member && !part->member.empty() && !first().member.empty())
      refuse("it is member ", first().member, " of an ensemble, but ", part->name, " is member ",
             part->member, ". Use the files of one member.");
  }
}

void FieldSeries::arrange_times()
{
  std::vector<Slot> all;
  for (const auto &part : parts)
    for (std::size_t time = 0; time < part->times.size(); ++time)
      all.push_back({part.get(), time});
  const bool are_dated = std::all_of(all.begin(), all.end(), [](const Slot &s) { return s.when().seconds; });
  const bool are_forecasts =
      std::any_of(all.begin(), all.end(), [](const Slot &s) { return s.when().lead != 0; });
  if (!are_dated || (parts.size() == 1 && !are_forecasts)) {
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
  std::optional<std::size_t> found;
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const Slot &slot = slots[i][0];
    const std::optional<double> start = slot.field->calendar.seconds(wanted.date);
    if (!start || !slot.when().seconds)
      continue;
    const double later = *slot.when().seconds - *start;
    const bool matches = std::abs(later) <= same_time + wanted.precision + slot.when().precision ||
                         (later > 0 && later < length_of(wanted, slot.field->calendar) - same_time);
    // The index decides between records of one date.
    if (matches && (std::abs(later) < least ||
                    (std::abs(later) == least && static_cast<int>(i) == request.time_index))) {
      least = std::abs(later);
      found = i;
    }
  }
  return found;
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
    if (const std::optional<std::size_t> found = find_date(*request.date))
      return *found;
    if (request.other_dates == OtherDates::refused)
      refuse("it has no record for '", spelled(*request.date), "', only for ", spelled_dates(),
             ". Choose a date that all files have.");
  }
  if (request.date && request.other_dates != OtherDates::accepted && (is_dated || !origin.date_fault.empty()))
    origin.warnings.push_back(text(
        is_dated ? "it has no record for " + spelled(*request.date)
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
  if (time.lead != 0)
    origin.report += text(" (a forecast for ", time.lead / 3600, " h)");
  if (!field.statistic.empty())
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
      if (slot.field->has_record(slot.time, k) &&
          std::none_of(known.begin(), known.end(), [&](double p) { return is_same_level(p, pressures[k]); }))
        result.push_back(pressures[k]);
  }
  return result;
}

std::optional<double> FieldSeries::choose_level(std::size_t time, FieldOrigin &origin) const
{
  const std::vector<double> pressures = levels(time);
  if (first().levels.kind != Kind::pressure) {
    if (!first().levels.description.empty())
      origin.report += ", " + first().levels.description;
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

std::pair<FieldSeries::Slot, std::size_t> FieldSeries::find(std::size_t time,
                                                            std::optional<double> level) const
{
  for (const Slot &slot : slots[time]) {
    const std::vector<double> &pressures = slot.field->levels.pressures;
    for (std::size_t k = 0; k < std::max<std::size_t>(pressures.size(), 1); ++k)
      if (slot.field->has_record(slot.time, k) &&
          (!level || pressures[k] == *level || is_same_level(pressures[k], *level)))
        return {slot, k};
  }
  refuse("it has no level at ", level.value_or(0), " hPa. Choose one of ", listed(levels(time)), ".");
}

Record FieldSeries::read(std::size_t time, std::optional<double> level,
                         const std::optional<RecordPart> &part) const
{
  const auto [slot, k] = find(time, level);
  Record record{
      slot.field, part ? slot.field->read_part(slot.time, k, *part) : slot.field->read(slot.time, k), {}, {}};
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
    throw InputError(text(field.name, ": ",
                          units.empty()
                              ? "it has no units"
                              : text(request.units.empty() ? "its units " : "the stated units ", cited(units),
                                     " are unknown, or are not those of a ", usual.description),
                          ". ",
                          request.units_parameter.empty() ? "Set its attribute 'units' (with ncatted)"
                                                          : "Set " + request.units_parameter,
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
}
} // namespace bora::internal
