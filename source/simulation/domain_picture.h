#pragma once

#include "simulation/configuration.h"

namespace bora::internal
{
/// Has bora-plot draw the domains of a chain of runs, with the ground of their initialized cases. The
/// @p zone_widths are in m. Call it on one rank. Throws InputError if the @p file exists, or is no PNG.
void draw_domains(const std::vector<const Configuration *> &chain, const std::vector<double> &zone_widths,
                  const std::string &file);
} // namespace bora::internal
