#include "simulation/doubts.h"

#include <bora/base/errors.h>

#include "geometry/cell_centres.h"
#include "parameters/formula_doubts.h"
#include "parameters/parameter_values.h"
#include "simulation/configuration.h"
#include "text/spelling.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Coordinates = FieldFormula::Coordinates;

bool ends_with_any(const std::string &path, std::initializer_list<std::string> ends)
{
  return std::any_of(ends.begin(), ends.end(), [&](const std::string &end) {
    return path.size() >= end.size() && path.compare(path.size() - end.size(), end.size(), end) == 0;
  });
}

/// The thickness of the layer at a @p share of the height, as a share of the mean thickness.
double relative_thickness(double stretching, double share)
{
  const double growth = std::log(stretching);
  return std::abs(growth) < 1e-9 ? 1 : growth * (1 / (stretching - 1) + std::clamp(share, 0., 1.));
}

/// About how far apart a run's cells and nodes lie.
class Resolution
{
public:
  explicit Resolution(const Configuration &configuration)
      : domain(configuration.mesh.domain()), mesh(configuration.mesh),
        nodes_per_cell(configuration.discretization.pressure_degree + 1)
  {
    if (!mesh.refinement.empty())
      levels = mesh.refinement_levels();
    mesh.refinement.clear();
    const auto number = [&](const char *path) { return read_number(configuration.parameters.value(path)); };
    if (configuration.model().has_heights()) {
      has_columns = true;
      lid = number("Vertical/Lid");
      stretching = number("Vertical/Stretching");
      mean_vertical = lid / number("Vertical/Layers") / (number("Vertical/Degree") + 1);
    } else if (domain.shape() == Domain::Shape::slice) {
      lid = mesh.height;
      stretching = mesh.from_file ? 1 : mesh.stretching;
      mean_vertical = cell_size(1, {}) / nodes_per_cell;
    }
  }

  /// Before refinement, in the axis's unit.
  double cell_size(int axis, const Coordinates &at) const
  {
    const double extent = domain.axis(axis).upper - domain.axis(axis).lower;
    if (!mesh.from_file && mesh.cells.size() == 2 && !domain.part_of_sphere())
      return extent / mesh.cells[axis];
    const double size = std::sqrt(domain.area() / mesh.count_cells()) / metres_per_unit();
    return axis == 0 && domain.is_curved() ? size / std::max(std::cos(at[1] * radians_per_degree), 0.25)
                                           : size;
  }

  /// In the axis's unit.
  double spacing(int axis, const Coordinates &at) const
  {
    if (axis == 2)
      return vertical(at[2]);
    const bool is_up = axis == 1 && domain.shape() == Domain::Shape::slice;
    return std::ldexp(is_up ? vertical(at[1]) : cell_size(axis, at) / nodes_per_cell,
                      levels ? -levels(domain.point_at(at[0], at[1])) : 0);
  }

  /// In m.
  double vertical(double z) const { return mean_vertical * relative_thickness(stretching, z / lid); }
  double horizontal() const { return cell_size(0, {}) * metres_per_unit() / nodes_per_cell; }

  Domain domain;
  bool has_columns = false;
  double lid = 0;

private:
  double metres_per_unit() const { return domain.is_curved() ? domain.scale() * radians_per_degree : 1; }

  MeshParameters mesh;
  std::function<int(const Vector3 &)> levels;
  int nodes_per_cell;
  double stretching = 1;
  double mean_vertical = 0;
};

class Audit
{
public:
  Audit(const Configuration &configuration, const MeshLayout &layout)
      : configuration(configuration), layout(layout), parameters(configuration.parameters),
        resolution(configuration)
  {
    const std::vector<std::string> changed = parameters.changed_paths();
    for (const std::string &path : changed)
      if (const std::string reason = configuration.reason_to_ignore(path); !reason.empty())
        add(path, "has no effect, as " + reason + ".");
      else if (holds_formula(path))
        check_formula(path);
    for (const auto &[path, value] : parameters.values())
      if (configuration.mesh.refinement.empty() && configuration.reason_to_ignore(path).empty())
        check_length(path, value);
    check_refinement();
    if (std::count(changed.begin(), changed.end(), "Time/Step") > 0)
      check_step();
    if (std::count(changed.begin(), changed.end(), "Adaptivity/Interval") > 0)
      check_adaptation();
    for (const std::string &doubt : configuration.model().doubts(configuration))
      doubts.push_back(doubt);
  }

  std::vector<std::string> doubts;

private:
  void add(const std::string &path, const std::string &doubt)
  {
    if (!doubt.empty())
      doubts.push_back(parameters.describe(path) + ' ' + doubt);
  }

  static bool is_of_cells(const std::string &path)
  {
    return path == "Mesh/Refinement" || path == "Adaptivity/Cap" || path == "Adaptivity/Floor";
  }

  static bool holds_formula(const std::string &path)
  {
    return is_of_cells(path) ||
           (starts_with_any(path, {"Tracers/"}) && ends_with_any(path, {"/Formula", "/Source"})) ||
           (starts_with_any(path, {"Case/Expression"}) &&
            !ends_with_any(path, {" file", " variable", " centre"}));
  }

  bool follows_time(const std::string &path) const
  {
    if (resolution.domain.has_open_sides() && !is_of_cells(path))
      return true;
    if (!starts_with_any(path, {"Case/"}))
      return ends_with_any(path, {"/Source"});
    const std::string section = path.substr(0, path.rfind('/'));
    return read_switch(parameters.value(section + "/Exact solution")) ||
           (resolution.has_columns && read_switch(parameters.value(section + "/Prescribed wind")));
  }

  FieldFormula formula_at(const std::string &path) const
  {
    std::vector<FieldFormula::Axis> axes;
    for (const Domain::Axis &axis : {resolution.domain.axis(0), resolution.domain.axis(1)})
      axes.push_back({axis.name, axis.lower, axis.upper});
    if (resolution.domain.part_of_sphere()) { // Formulas have longitudes from 0 to 360.
      const double turns = std::floor(axes[0].lower / 360);
      axes[0] = axes[0].upper <= 360 * (turns + 1)
                    ? FieldFormula::Axis{"lon", axes[0].lower - 360 * turns, axes[0].upper - 360 * turns}
                    : FieldFormula::Axis{"lon", 0, 360};
    }
    if (resolution.has_columns && !is_of_cells(path))
      axes.push_back({"z", 0, resolution.lid});
    if (axes.back().name == "z")
      axes.back().lower = lowest_ground(configuration);
    axes.push_back({"t", 0, configuration.time.end});
    return {parameters.value(path), axes, path};
  }

  /// Whether a @p formula of whole numbers has its value @p at a point at the centre of a cell nearby too.
  bool meets_a_centre(const FieldFormula &formula, const Coordinates &at)
  {
    if (!centres)
      centres.emplace(layout);
    const std::vector<Vector3> near = centres->near(resolution.domain.point_at(at[0], at[1]));
    return std::any_of(near.begin(), near.end(), [&](const Vector3 &centre) {
      const auto [first, second] = resolution.domain.coordinates(centre);
      return std::round(formula({first, second})) == std::round(formula(at));
    });
  }

  void check_formula(const std::string &path)
  try {
    const FieldFormula formula = formula_at(path);
    if (formula.varies_along(formula.time_axis()) && !follows_time(path))
      add(path, "uses t, but is taken only at t = 0. Remove t.");
    else if (is_of_cells(path))
      add(path, doubt_about(
                    formula, [&](int axis, const Coordinates &at) { return resolution.cell_size(axis, at); },
                    [&](const Coordinates &at) { return meets_a_centre(formula, at); }));
    else
      add(path, doubt_about(formula,
                            [&](int axis, const Coordinates &at) { return resolution.spacing(axis, at); }));
  } catch (const InputError &) {
    // A switch, or a fault that the formula's owner reports.
  }

  /// The cases' and the sponges' lengths, which are known by their names.
  void check_length(const std::string &path, const std::string &value)
  try {
    const auto require_nodes = [&](double width, double spacing) {
      if (width > 0 && width < spacing)
        add(path, text("is too small for the mesh, whose nodes lie ", std::round(spacing * 10) / 10,
                       " m apart. Enlarge it, or use more cells."));
    };
    const bool is_of_case = starts_with_any(path, {"Case/"}) && resolution.lid > 0;
    if (ends_with_any(path, {"/Sponge/Top depth"}))
      require_nodes(read_number(value), resolution.vertical(resolution.lid));
    else if (ends_with_any(path, {"/Sponge/Side width"}))
      require_nodes(read_number(value), resolution.horizontal());
    else if (is_of_case && ends_with_any(path, {"/Radius", "/Horizontal radius", "/Half-width"}))
      require_nodes(2 * read_number(value), resolution.horizontal());
    else if (is_of_case && ends_with_any(path, {"/Vertical radius"}))
      require_nodes(2 * read_number(value), resolution.vertical(0));
    else if (is_of_case && ends_with_any(path, {"/Wavelength"}))
      require_nodes(read_number(value) / 2, resolution.horizontal());
    else if (is_of_case && ends_with_any(path, {"/Centre height"}) &&
             (read_number(value) < 0 || read_number(value) > resolution.lid))
      add(path, text("does not lie between the ground and the lid at ", resolution.lid, " m. Move it."));
  } catch (const InputError &) {
    // A plugin's parameter of the same name need not be a number.
  }

  void check_refinement()
  {
    const bool is_doubted = std::any_of(doubts.begin(), doubts.end(), [](const std::string &doubt) {
      return starts_with_any(doubt, {"Mesh/Refinement"});
    });
    if (!configuration.mesh.refinement.empty() && !is_doubted &&
        greatest_value(formula_at("Mesh/Refinement")) < 0.5)
      add("Mesh/Refinement", "splits no cell, as it stays below 0.5. Let it give whole numbers of splits.");
  }

  void check_step()
  {
    const TimeParameters &time = configuration.time;
    const double interval = configuration.output.interval;
    if (!time.controls_step() && interval > 0 && interval < time.end && time.step > interval)
      add("Time/Step", text("is cut to ", parameters.describe("Output/Interval"),
                            ". Lengthen that interval, or shorten the step."));
  }

  void check_adaptation()
  {
    const TimeParameters &time = configuration.time;
    if (configuration.adaptivity.is_dynamic && !time.controls_step() && time.step > 0 && time.end > 0 &&
        configuration.adaptivity.interval * time.step > time.end)
      add("Adaptivity/Interval",
          "counts more steps than the run has, so the degrees never change. Lower it.");
  }

  const Configuration &configuration;
  const MeshLayout &layout;
  const Parameters &parameters;
  Resolution resolution;
  std::optional<CellCentres> centres;
};
} // namespace

std::vector<std::string> doubts_about(const Configuration &configuration, const MeshLayout &layout)
{
  return Audit(configuration, layout).doubts;
}

double lowest_ground(const Configuration &configuration)
{
  const Domain domain = configuration.mesh.domain();
  const auto *slice = dynamic_cast<const SliceProblem *>(&configuration.selected_case());
  const auto *atmosphere = dynamic_cast<const AtmosphereProblem *>(&configuration.selected_case());
  const bool is_slice = domain.shape() == Domain::Shape::slice;
  if (is_slice ? slice == nullptr : atmosphere == nullptr)
    return 0;
  const int columns = is_slice ? 4000 : 100;
  const int rows = is_slice ? 1 : 50;
  double lowest = 0;
  for (int i = 0; i < columns; ++i)
    for (int j = 0; j < rows; ++j) {
      const Vector3 point = domain.sample((i + 0.5) / columns, (j + 0.5) / rows);
      lowest = std::min(lowest,
                        is_slice ? slice->orography(point.x) : atmosphere->orography(domain.location(point)));
    }
  return lowest;
}
} // namespace bora::internal
