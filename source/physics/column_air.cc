#include "physics/column_air.h"

namespace bora::internal
{
ColumnAir::ColumnAir(ColumnBlock &block)
    : n(block.n_levels), gravity(block.gravity), z(n), faces(n + 1), mass(n), density(n), exner(n),
      pressure(n), temperature(n), vapour(n), u(n), v(n), block(block), theta_view(block.write("theta")),
      vapour_view(block.write("vapour")), u_view(block.write("u")), v_view(block.write("v"))
{
}

void ColumnAir::load(int i)
{
  column = i;
  for (int k = 0; k < n; ++k) {
    z[k] = block.z(k, i) - block.ground[i];
    faces[k + 1] = faces[k] + block.thickness(k, i);
    mass[k] = block.mass(k, i);
    density[k] = block.density(k, i);
    exner[k] = block.exner(k, i);
    pressure[k] = block.pressure(k, i);
    temperature[k] = theta_view(k, i) * exner[k];
    vapour[k] = vapour_view(k, i);
    u[k] = u_view(k, i);
    v[k] = v_view(k, i);
  }
}

void ColumnAir::store() const
{
  for (int k = 0; k < n; ++k)
    theta_view(k, column) = temperature[k] / exner[k];
  write(vapour, vapour_view);
  write(u, u_view);
  write(v, v_view);
}

Profile ColumnAir::read(const BlockView<double> &field) const
{
  Profile values(n);
  for (int k = 0; k < n; ++k)
    values[k] = field(k, column);
  return values;
}

void ColumnAir::write(const Profile &values, const BlockView<double> &field) const
{
  for (int k = 0; k < n; ++k)
    field(k, column) = values[k];
}

double ColumnAir::stability(int k) const
{
  const double above = virtual_theta(k);
  const double below = virtual_theta(k - 1);
  return 2 * gravity * (above - below) / ((above + below) * (z[k] - z[k - 1]));
}
} // namespace bora::internal
