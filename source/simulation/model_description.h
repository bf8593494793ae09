#pragma once

#include <bora/cases/case.h>
#include <bora/equations/forcing.h>

#include "geometry/mesh_layout.h"

#include <map>

namespace bora::internal
{
class Configuration;
class Model;
struct ModelSetup;

/**
 * All that Bora knows of an equation set before it runs: which experiments it is for, its parameters, and how
 * to make its Model. Register it with a RegisterModel; nothing else needs to hear of it.
 *
 * Each Configuration has an instance of each description. All of them declare their parameters. The other
 * functions are called only for the one that fits the case and the mesh.
 */
class ModelDescription
{
public:
  /// The fastest waves, for their Courant number.
  struct Waves
  {
    const char *column; ///< Of statistics.csv.
    const char *name;
  };

  virtual ~ModelDescription() = default;

  /// Where it can run this case. Empty for a case of another kind.
  virtual std::vector<Domain::Shape> domains(const Case &experiment) const = 0;

  /// Declares its own parameters and kinds of plugin. Under another model, setting them gives a warning.
  virtual void declare(Parameters & /*parameters*/) {}

  /// Says that it is the model of this case. The parameters of both have the user's values.
  virtual void select(const Case & /*experiment*/) {}

  /// Defaults for any parameters, once the user's values are known. The case's own defaults prevail.
  virtual Settings defaults(const Configuration & /*configuration*/) const { return {}; }

  /// Those that prevail over the case's, because one of the user's choices asks for them. They come first.
  virtual Settings chosen_defaults(const Configuration & /*configuration*/) const { return {}; }

  /// The tracers that it adds to the default of `Tracers/Names`. Called after defaults() have been set.
  virtual std::vector<std::string> tracers(const Configuration & /*configuration*/) const { return {}; }

  /// Throws InputError if the parameters do not suit it.
  virtual void validate(const Configuration & /*configuration*/) const {}

  /// Why the parameter at @p path, its own or a common one, has no effect on it; or "".
  virtual std::string reason_to_ignore(const Configuration & /*configuration*/,
                                       const std::string & /*path*/) const
  {
    return {};
  }

  /// What else is probably not what the user meant. Each doubt begins with the setting.
  virtual std::vector<std::string> doubts(const Configuration & /*configuration*/) const { return {}; }

  /// Whether it can apply this plugin of `Forcing/Names`.
  virtual bool takes(const Forcing & /*forcing*/) const { return false; }

  /// Whether it has a use for these common parameters: `Time/Scheme = explicit`, `Output/Momentum flux` and
  /// `Output/Reference file`.
  virtual bool has_explicit_scheme() const { return false; }
  virtual bool has_momentum_flux() const { return false; }
  virtual bool takes_reference_file() const { return false; }

  /// Whether it has a temperature and a speed of sound, for the section `Guards`.
  virtual bool has_air() const { return false; }

  /// Whether `Output/Grid` may have a third number, for heights.
  virtual bool has_heights() const { return false; }

  virtual Waves fastest_waves() const { return {"sound_courant", "sound"}; }

  /// The memory that all ranks need together, in bytes. The default holds for models in two dimensions.
  virtual double memory_need(const Configuration &configuration) const;

  /// Adds to the @p context with which the case is about to be initialized.
  virtual void prepare_case(const Configuration & /*configuration*/, CaseContext & /*context*/) const {}

  /// The date of the start, once the case is initialized. The default is the case's.
  virtual std::string start_date(const Configuration &configuration) const;

  /// Called once the case is initialized. Throws InputError. The default is the section `Mesh` as it stands.
  virtual MeshLayout mesh(const Configuration &configuration) const;

  /// Collective. Model::start() is called next.
  virtual std::unique_ptr<Model> make_model(const ModelSetup &setup) const = 0;
};

/// The @p shapes if the case derives from @p Problem, or else none: the usual ModelDescription::domains().
template <typename Problem>
std::vector<Domain::Shape> domains_if(const Case &experiment, std::initializer_list<Domain::Shape> shapes)
{
  return dynamic_cast<const Problem *>(&experiment) != nullptr ? shapes : std::vector<Domain::Shape>();
}

/// Whether a parameter's @p path begins with one of the @p prefixes.
bool starts_with_any(const std::string &path, std::initializer_list<const char *> prefixes);

/// The makers of all descriptions, by names that complete "the model is ...". Of two that fit, the first is
/// taken.
std::map<std::string, std::function<std::unique_ptr<ModelDescription>()>> &registered_models();

/// A global object of this type registers the description @p Derived.
template <typename Derived>
struct RegisterModel
{
  explicit RegisterModel(const char *name)
  {
    registered_models()[name] = [] { return std::make_unique<Derived>(); };
  }
};
} // namespace bora::internal
