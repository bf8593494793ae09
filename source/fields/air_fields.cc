#include "fields/air_fields.h"

#include <bora/base/errors.h>

#include "fields/block.h"

namespace bora::internal
{
const VolumeField *AirFields::if_ready(const AirField &field) const
{
  switch (field.storage) {
  case AirField::Storage::variables:
    return &state.variables[field.index];
  case AirField::Storage::tracers:
    return &state.tracers[field.index];
  case AirField::Storage::stored:
    return &state.stored[field.index];
  default:
    const auto found = made.find(&field);
    return found == made.end() ? nullptr : &found->second;
  }
}

const VolumeField &AirFields::operator[](std::string_view name) const
{
  const AirField &field = table()[name];
  if (const VolumeField *ready = if_ready(field))
    return *ready;
  return made.emplace(&field, field.compute ? field.compute(*this) : derive(field)).first->second;
}

void AirFields::prepare_required() const
{
  for (const std::string &name : table().required())
    if (table()[name].compute)
      (*this)[name];
}

VolumeField AirFields::derive(const AirField &field) const
{
  if (field.is_of_scheme)
    prepare_required();
  VolumeField values(space(), table().size_of(field, columns().n_levels()));
  space().communicator().fail_together([&] {
    Block block(*this);
    while (block.load_next())
      block.scatter(block.read(field.name), values);
  });
  return std::move(values.fill_spare_lanes());
}

CalendarTime AirFields::date() const
{
  const Calendar calendar;
  const double now = calendar.seconds(setting.start).value() + state.time;
  if (!calendar.covers(now))
    return {};
  const Date date = calendar.date(now);
  const double midnight = calendar.seconds({date.year, date.month, date.day}).value();
  const double days = (midnight - calendar.seconds({date.year}).value()) / seconds_per_day;
  return {date.year, date.month, date.day, 1 + static_cast<int>(std::lround(days)), date.second / 3600};
}

Range AirFields::bounds(const AirField &field) const
{
  return field.storage == AirField::Storage::tracers ? setting.tracer_bounds(state, field.index)
                                                     : field.bounds;
}

VolumeFields initial_stored_fields(const FieldTable &table, const Columns &columns,
                                   const AtmosphereProblem *problem)
{
  const VerticalGrid &grid = columns.vertical();
  const std::vector<double> depths = table.soil_centres();
  VolumeFields stored;
  for (const AirField *field : table.in(AirField::Storage::stored)) {
    VolumeField &values = stored.emplace_back(columns.space(), table.size_of(*field, grid.n_levels()));
    columns.for_each_site([&](const Columns::Site &site) {
      for (int k = 0; k < values.n_levels(); ++k) {
        const double z = field->where == Where::levels
                             ? grid.height(grid.zeta[k], site.ground)
                             : site.ground - (field->where == Where::soil ? depths[k] : 0);
        const std::optional<double> of_case =
            problem != nullptr && field->is_of_scheme
                ? problem->first_value(field->name, site.location, z - site.ground)
                : std::nullopt;
        const double value = values.at(site.node, k) =
            of_case          ? std::clamp(*of_case, field->bounds.lowest, field->bounds.highest)
            : field->initial ? field->initial(site.location, z)
                             : 0;
        if (!(value >= field->bounds.lowest && value <= field->bounds.highest))
          throw InputError(text("The field ", field->name, " starts at ", value, ", outside its bounds. ",
                                "Change the parameters of its scheme, or its function `initial`."));
      }
    });
    values.fill_spare_lanes();
  }
  return stored;
}
} // namespace bora::internal
