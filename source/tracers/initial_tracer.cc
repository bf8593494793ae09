#include "tracers/initial_tracer.h"

#include <bora/base/errors.h>

#include "geometry/point_formula.h"
#include "input/field_input.h"
#include "regridding/global_spline.h"
#include "text/spelling.h"
#include "tracers/tracer_shapes.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
/// A spline overshoots its data, and would make a mixing ratio negative.
PointFunction within_range_of(const std::vector<double> &data, PointFunction spline)
{
  const auto [lowest, highest] = std::minmax_element(data.begin(), data.end());
  return [bounds = Bounds{*lowest, *highest}, spline = std::move(spline)](const Vector3 &point) {
    return std::clamp(spline(point), bounds.lowest, bounds.highest);
  };
}

PointFunction from_file(const TracerDefinition &tracer, const Domain &domain,
                        const std::function<void(const std::string &)> &log)
{
  const FieldRequest request = tracer.request();
  if (domain.shape() == Domain::Shape::box)
    throw InputError(
        text(tracer.path("File"), " cannot be used in a box. Give ", tracer.path("Formula"), "."));
  if (domain.is_curved()) {
    const auto field = read_global_field(request);
    field.write_to(log);
    return within_range_of(field.values, [spline = GlobalSpline(field)](const Vector3 &point) {
      return spline(Place::toward(point));
    });
  }
  const auto field = read_slice_field(request);
  field.write_to(log);
  return within_range_of(
      field.values, [spline = SliceSpline(field)](const Vector3 &point) { return spline(point.x, point.y); });
}
} // namespace

PointFunction initial_tracer(const TracerDefinition &tracer, const Domain &domain,
                             const std::function<void(const std::string &)> &log)
{
  const std::array given{!tracer.formula.empty(), !tracer.shape.empty(), !tracer.input.file.empty()};
  if (std::count(given.begin(), given.end(), true) > 1)
    throw InputError(
        text("Tracers/", tracer.name, " has more than one of Formula, Shape and File. Keep one."));
  if (!tracer.input.file.empty())
    return from_file(tracer, domain, log);
  if (!tracer.input.variable.empty())
    throw InputError(
        text(tracer.path("Variable"), " is set, but not ", tracer.path("File"), ". Name the file."));
  if (!tracer.formula.empty())
    return PointFormula(tracer.formula, domain, tracer.path("Formula"));

  const TracerShape shape = find_tracer_shape(folded(tracer.shape.empty() ? tracer.name : tracer.shape));
  if (shape != nullptr && domain.is_curved())
    return [shape](const Vector3 &point) { return shape(Place::toward(point)); };
  if (shape != nullptr)
    throw InputError(text("The built-in shapes are for the sphere. Give ", tracer.path("Formula"), " ",
                          domain.where(), "."));
  if (!tracer.shape.empty())
    throw InputError(text(tracer.path("Shape"), ": There is no shape ", cited(tracer.shape),
                          ". Choose from: ", joined(tracer_shape_names(), ", "), "."));
  if (tracer.source.empty())
    throw InputError(
        text("The tracer ", cited(tracer.name), " has no initial values. Set ", tracer.path("Formula"),
             ", Shape, File or Source. The shapes are: ", joined(tracer_shape_names(), ", "), "."));
  return [](const Vector3 & /*point*/) { return 0.; };
}
} // namespace bora::internal
