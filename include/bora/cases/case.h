#pragma once

#include <bora/base/parameters.h>
#include <bora/base/planet.h>
#include <bora/equations/atmosphere_problem.h>
#include <bora/equations/problems.h>
#include <bora/equations/reference_atmosphere.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace bora
{
/// What a case may need to know of the other parameters.
struct CaseContext
{
  bool on_slice = false;                        ///< Whether the mesh is a vertical slice.
  double width = 0;                             ///< Of the slice, in m.
  double height = 0;                            ///< Of the lid, in m.
  ReferenceAtmosphere reference;                ///< Of the slice.
  std::function<void(const std::string &)> log; ///< Prints a line, on the first rank only.
  Planet planet = {};                           ///< The subsection `Planet`.
  bool in_box = false;                          ///< Whether the mesh is a box. It has a width and a lid too.
  double length = 0;                            ///< Of the box along y, in m.
  double node_spacing = 0;                      ///< The mean horizontal distance between nodes, in m.
  double coriolis = 0;                          ///< The Coriolis parameter in a box, in 1/s.
  std::vector<std::string> tracers = {};        ///< The names in `Tracers/Names`.
  bool is_moist = false;                        ///< Whether a scheme of `Physics/Schemes` is moist.

  /// In three dimensions, on a mesh whose cells differ in size: the distance between nodes at a place, in m.
  /// It is continuous, so it starts to rise a little before a larger cell. Elsewhere it is empty.
  std::function<double(const Location &)> local_spacing = {};
  Range spacings = {0, 0}; ///< Its least and greatest value, or else both node_spacing. 0 if unknown.
};

/**
 * An experiment that `Case/Name` selects. A case derives from this class and from at least one of
 * ShallowWaterProblem, PrescribedWindProblem, SliceProblem and AtmosphereProblem, and registers itself with a
 * RegisterCase.
 */
class Case
{
public:
  virtual ~Case() = default;

  /// Declares the case's own parameters in a subsection of @p cases.
  virtual void declare_parameters(const ParameterSection & /*cases*/) {}

  /// Defaults for parameters of other sections, so that the case's name alone gives a sensible run.
  virtual Settings defaults() const { return {}; }

  /// Called once the parameters are read. Reads input files, and throws InputError on bad input.
  virtual void initialize(const CaseContext & /*context*/) {}

  /// The date and time (UTC) of the initial state.
  virtual std::string start_date() const { return "2000-01-01 00:00:00"; }
};

/// A registered case.
struct CaseEntry
{
  std::string name;                            ///< The value of `Case/Name`.
  std::string description;                     ///< One line, for `--list-cases`.
  std::function<std::unique_ptr<Case>()> make; ///< Makes an instance.
};

/// All registered cases, sorted by name.
const std::vector<CaseEntry> &registered_cases();

/// Adds a case to registered_cases().
void register_case(CaseEntry entry);

/// A global object of this type registers the case @p Derived when its library is loaded.
template <typename Derived>
struct RegisterCase
{
  /// See CaseEntry.
  RegisterCase(const char *name, const char *description)
  {
    register_case({name, description, [] { return std::make_unique<Derived>(); }});
  }
};
} // namespace bora
