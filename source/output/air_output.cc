#include "output/air_output.h"

#include <bora/base/errors.h>

#include "files/run_files.h"
#include "output/vtu_output.h"

namespace bora::internal
{
AirOutput::AirOutput(const AirOutputParameters &settings, const Parameters &parameters,
                     FieldLayout attributes, const std::vector<int> &counts, double interval,
                     const AirFields &initial)
    : settings(settings),
      layout(std::move(attributes)), sampling{settings.mean_start,
                                              settings.mean_interval > 0 ? settings.mean_interval : interval}
{
  for (const AirFields::Tracer &tracer : initial.tracers)
    if (is_taken_in_three_dimensions(tracer.name))
      throw InputError(text(parameters.describe("Tracers/Names"), ": in three dimensions the name '",
                            tracer.name, "' is taken by one of Bora's own variables. Choose another."));
  layout.grid = settings.grid(parameters, counts, initial);
  layout.planet_radius = layout.grid.on_sphere ? initial.ground.space().domain().scale() : 0;
}

void AirOutput::open(const std::filesystem::path &run_folder, const AirFields &air,
                     std::optional<double> resume_time)
{
  folder = run_folder;
  // Opening a file drops its later records, so whatever can be refused comes first.
  if (resume_time && settings.takes_means())
    MeanOutput::require_match(air, folder / run_files::means, layout);
  fields.emplace(air, folder / run_files::fields, layout,
                 settings.below_ground == AirOutputParameters::BelowGround::extrapolated, resume_time);
  if (settings.takes_means())
    means.emplace(air, folder / run_files::means, layout, sampling, resume_time);
}

void AirOutput::write_vtu(unsigned index, double time, const AirFields &air) const
{
  const double automatic = std::max(1., layout.planet_radius / 10 / air.vertical->lid());
  internal::write_vtu(folder, index, time, air,
                      settings.exaggeration > 0 ? settings.exaggeration : automatic);
}

void AirOutput::sample(double time, const AirFields &air)
{
  if (means && means->is_due(time))
    means->add_sample(time, air);
}

void AirOutput::save_means()
{
  if (means)
    means->save();
}
} // namespace bora::internal
