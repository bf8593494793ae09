#include "analyses/box_terrain.h"

#include "equations/sponge.h"
#include "input/field_input.h"

namespace bora::internal
{
BoxTerrain::BoxTerrain(const FieldRequest &request, const Place &centre, double smoothing, double margin,
                       const CaseContext &context)
    : centre(centre), smoothing(smoothing), margin(margin), context(context)
{
  FileField<WindowField> field = read_window_field(request);
  name = field.name;
  for (const double x : {0., 0.5, 1.})
    for (const double y : {0., 0.5, 1.})
      if (const Place place = place_of(x * context.width, y * context.length); !field.covers(place))
        throw InputError(text(field.report, ". The box reaches beyond them, to ", position_text(place),
                              ". Move its Orography centre, or make it smaller."));
  if (context.log)
    field.write_to(context.log);
  for (double &value : field.values)
    value = value < 0 ? 0 : value;
  means.emplace(std::move(field));
}

Place BoxTerrain::place_of(double x, double y) const
{
  return Place::toward(context.planet.radius * centre.up() + (x - context.width / 2) * centre.east() +
                       (y - context.length / 2) * centre.north());
}

double BoxTerrain::operator()(const Location &location) const
{
  const Place place = place_of(location.x, location.y);
  const double spacing = context.local_spacing ? context.local_spacing(location) : context.node_spacing;
  const double height = (*means)(place, smoothing * spacing / context.planet.radius);
  if (std::isnan(height))
    throw InputError(text(name, ": values are missing near ", position_text(place), ". ", filling_advice));
  const auto share = [&](double at, double extent) {
    return 1 - sponge_profile(std::min(at, extent - at), margin);
  };
  return height * share(location.x, context.width) * share(location.y, context.length);
}
} // namespace bora::internal
