#pragma once

#include <bora/equations/forcing.h>

#include "atmosphere/background.h"

/// @file The explicit terms of the atmosphere. Each adds @p factor times itself to a sum, and is collective.

namespace bora::internal
{
/**
 * The discrete gradient breaks the product rule, so over mountains air at rest would accelerate wherever its
 * stratification differs from the reference's. With β = g θ'/(cp θ θ*), which is ∂π'/∂z at rest, the force
 *
 *     cp θ [∇(β z) - β ∇z - z ∇β] / 2
 *
 * makes the balance exact for any β that is linear in z. That force does work as if the air rose faster by
 *
 *     e = [div(z U) - z div U - U·∇z] / (2 m J),      U = m J u,
 *
 * so θ' gains -e dθ* / dz too. Without that, energy is not conserved, and air at rest over high mountains is
 * unstable. Both terms vanish as the mesh is refined.
 *
 * They fade where the wind crosses more than a node or so in a step. There they do not matter, and as they
 * come from an estimate at a fixed place, they would make noise grow on steep slopes.
 */
template <typename Real>
void add_product_rule_defect(const BasicBackground<Real> &background, const BasicVolumeFields<Real> &q,
                             double factor, BasicVolumeFields<Real> &sum);

/// The plugins' forcings.
void add_forcings(const Background &background, const std::vector<const AtmosphereForcing *> &forcings,
                  const VolumeFields &variables, double time, double factor, VolumeFields &sums);
} // namespace bora::internal
