#pragma once

#include <bora/base/plugin.h>
#include <bora/physics/field_registry.h>
#include <bora/physics/water.h>

namespace bora
{
/**
 * A process that acts within columns, a block of them at a time, and may own fields. `Physics/Schemes`
 * selects it. Register it with a RegisterPlugin. A Case that is also a BlockPhysics acts before all schemes.
 *
 * The schemes act one after another at the start of a step, as ColumnPhysics does. What a scheme must
 * remember goes into stored fields, never into its members.
 */
class BlockPhysics : public Plugin
{
public:
  /// Declares the fields that it owns, and requires those of others. The parameters have been read.
  virtual void declare_fields(FieldRegistry & /*fields*/) const {}

  /// Changes the @p block by what the process does in a @p step, in s. It must be stable however long that
  /// is.
  virtual void advance(ColumnBlock &block, double step) const = 0;

  /// Above 0, advance() is called only in the steps that hold a multiple of this time (s), the first among
  /// them. Its `step` is then the interval, or as many of them as begin in the step.
  virtual double interval() const { return 0; }

  /// Called in every step, after advance() if that is due. A costly process can store its rates there, and
  /// apply them here.
  virtual void at_every_step(ColumnBlock & /*block*/, double /*step*/) const {}

  /// Called once with the initial air, to set the stored fields that depend on it. It must change no others.
  virtual void start(ColumnBlock & /*block*/) const {}
};
} // namespace bora
