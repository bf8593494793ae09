#include <bora/base/errors.h>
#include <bora/physics/field_registry.h>

#include "fields/air_catalogue.h"
#include "fields/field_names.h"
#include "text/spelling.h"

#include <algorithm>
#include <tuple>

namespace bora
{
using namespace internal;

namespace
{
/// What is wrong with a declaration, or "".
std::string fault_of(const FieldSpec &field)
{
  using Life = FieldSpec::Life;
  if (const std::string fault = tracer_name_fault(field.name); !fault.empty())
    return text("whose name ", fault, ". Choose another.");
  if (field.life == Life::carried && field.where != FieldSpec::Where::levels)
    return "as carried, but not on the levels. Set its `where` to levels, or store it.";
  if ((field.life == Life::derived) != static_cast<bool>(field.derive))
    return "with a `life` that does not suit its function `derive`. Give that to derived fields, and only to "
           "them.";
  if (field.water != FieldSpec::Water::none && field.life != Life::carried)
    return "as water, but not as carried. Only water in the air counts as that.";
  if ((field.water == FieldSpec::Water::vapour && field.name != "vapour") ||
      (is_water_name(field.name) && field.water != tracer_field(field.name, "", true).water))
    return "against Bora's own vapour, cloud and rain. Require those, or choose another name and phase.";
  if (!(field.bounds.lowest <= field.bounds.highest))
    return "with bounds that hold no value. Give the lower one first.";
  return {};
}
} // namespace

void FieldRegistry::declare(FieldSpec field)
{
  const std::string subject = text("A scheme of Physics/Schemes declares the field ", cited(field.name));
  if (const std::string fault = fault_of(field); !fault.empty())
    throw InputError(text(subject, ", ", fault));
  const auto essence = [](const FieldSpec &of) {
    return std::tie(of.name, of.units, of.where, of.life, of.water, of.is_category, of.bounds.lowest,
                    of.bounds.highest);
  };
  const auto earlier = std::find_if(fields.begin(), fields.end(), [&](const FieldSpec &other) {
    return folded(other.name) == folded(field.name);
  });
  if (earlier == fields.end())
    fields.push_back(std::move(field));
  else if (essence(*earlier) != essence(field))
    throw InputError(text(subject, ", which another declaration has with other units, bounds or kind. ",
                          "Make them agree, or rename one."));
}

void FieldRegistry::require(const std::string &name)
{
  if (is_water_name(name) &&
      std::none_of(fields.begin(), fields.end(), [&](const FieldSpec &other) { return other.name == name; }))
    declare(tracer_field(name, "1", true));
  needs.push_back(name);
}
} // namespace bora
