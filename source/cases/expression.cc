#include <bora/base/errors.h>
#include <bora/cases/case.h>

#include "cases/support/default_settings.h"
#include "cases/support/formula_parameter.h"
#include "input/table_input.h"

namespace bora::internal
{
namespace
{
constexpr const char *section_path = "Case/Expression";

/// A state and an orography that the user types, on the sphere or on a slice.
class Expression : public Case, public ShallowWaterProblem, public SliceProblem
{
public:
  void declare_parameters(const ParameterSection &cases) override
  {
    const ParameterSection section = cases.subsection("Expression");
    surface.declare(section, "On the sphere, this formula gives the depth plus the orography, in m. It is "
                             "5000 if Depth is empty too. Formulas on the sphere use lon (0 to 360) and lat "
                             "in degrees, x, y, z on the unit sphere, and t in s.");
    depth.declare(section, "On the sphere, this formula gives the depth in m, instead of Surface height.");
    u.declare(section, "This formula gives the eastward wind, or that along the slice, in m/s. Formulas on a "
                       "slice use x and z in m, and t in s. Empty means zero.");
    v.declare(section, "On the sphere, this formula gives the northward wind, in m/s.");
    rotation.declare(section,
                     "On the sphere, this formula gives f in 1/s. If it is empty, f is the planet's.");
    w.declare(section, "On a slice, this formula gives the vertical wind, in m/s.");
    theta.declare(
        section,
        "On a slice, this formula gives the potential temperature minus that of the reference, in K.");
    exner.declare(section, "On a slice, this formula gives the Exner pressure minus that of the reference.");
    ground.declare(section,
                   "This formula gives the height of the ground, in m. On a slice it depends on x alone.");
    section.add_path("Orography file", ground_file,
                     "On a slice, this table of x and height in m gives the ground, instead of Orography.");
    section.add("Exact solution", is_exact,
                "If true, the formulas hold at all times t, and errors are measured against them.");
  }

  Settings defaults() const override { return sphere_defaults(8, "900 s", "1 day", "6 h"); }

  void initialize(const CaseContext &context) override
  {
    if (context.on_slice)
      initialize_slice(context);
    else
      initialize_sphere(context);
  }

  ShallowWaterValues state(const Place &place, double time) const override
  {
    constexpr double default_height = 5000;
    const Wind wind{at(u, place, time), at(v, place, time)};
    if (depth.formula)
      return {at(depth, place, time) + orography(place), wind};
    return {surface.formula ? at(surface, place, time) : default_height, wind};
  }

  SliceValues state(double x, double z, double time) const override
  {
    return {exner({x, z, time}), u({x, z, time}), w({x, z, time}), theta({x, z, time})};
  }

  bool has_exact_solution() const override { return is_exact; }

  double orography(const Place &place) const override { return at(ground, place, 0); }

  double orography(double x) const override { return ground_table ? (*ground_table)(x) : ground({x}); }

  double coriolis(const Place &place) const override
  {
    return rotation.formula ? at(rotation, place, 0) : ShallowWaterProblem::coriolis(place);
  }

private:
  static double at(const FormulaParameter &formula, const Place &place, double time)
  {
    const Vector3 up = place.up();
    return formula(
        {place.longitude / radians_per_degree, place.latitude / radians_per_degree, up.x, up.y, up.z, time});
  }

  void initialize_sphere(const CaseContext &context)
  {
    if (!surface.expression.empty() && !depth.expression.empty())
      throw InputError("Case/Expression has both Surface height and Depth. Remove one of them.");
    if (!ground_file.empty())
      throw InputError("Case/Expression/Orography file is for slices. On the sphere give Orography as a "
                       "formula, or use the case analysis.");
    for (FormulaParameter *parameter : {&surface, &depth, &u, &v, &rotation, &ground})
      parameter->parse(section_path, {"lon", "lat", "x", "y", "z", "t"});
    for (const FormulaParameter *fixed : {&rotation, &ground})
      if (fixed->formula && fixed->formula->uses("t"))
        throw InputError(
            text(section_path, '/', fixed->name, " uses t, but cannot change in time. Remove t."));
    warn_of_unused({&w, &theta, &exner}, context);
  }

  void initialize_slice(const CaseContext &context)
  {
    if (!ground.expression.empty() && !ground_file.empty())
      throw InputError("Case/Expression has both Orography and Orography file. Remove one of them.");
    for (FormulaParameter *parameter : {&u, &w, &theta, &exner})
      parameter->parse(section_path, {"x", "z", "t"});
    ground.parse(section_path, {"x"});
    if (!ground_file.empty())
      ground_table =
          read_ground_table(ground_file, context.width, text(section_path, "/Orography file"), context.log);
    warn_of_unused({&surface, &depth, &v, &rotation}, context);
  }

  static void warn_of_unused(std::initializer_list<const FormulaParameter *> unused,
                             const CaseContext &context)
  {
    for (const FormulaParameter *parameter : unused)
      if (!parameter->expression.empty() && context.log)
        context.log(text("Warning: Case/Expression/", parameter->name, " has no effect on ",
                         context.on_slice ? "a slice." : "the sphere."));
  }

  FormulaParameter surface{"Surface height", ""};
  FormulaParameter depth{"Depth", ""};
  FormulaParameter u{"u", ""};
  FormulaParameter v{"v", ""};
  FormulaParameter rotation{"Coriolis parameter", ""};
  FormulaParameter w{"w", ""};
  FormulaParameter theta{"Theta perturbation", ""};
  FormulaParameter exner{"Exner perturbation", ""};
  FormulaParameter ground{"Orography", ""};
  std::string ground_file;
  std::optional<CubicSpline> ground_table;
  bool is_exact = false;
};

const RegisterCase<Expression> registration("expression",
                                            "Initial state and orography as formulas (sphere or slice)");
} // namespace
} // namespace bora::internal
