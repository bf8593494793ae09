#pragma once

#include <array>
#include <cmath>
#include <type_traits>

namespace bora::internal
{
/// The angles, at most 90° wide, that a cell spans along one reference direction. About their middle, short
/// series replace the trigonometric functions, at a fraction of their cost and to round-off.
class AngleInterval
{
public:
  AngleInterval() = default;

  /// In radians.
  AngleInterval(double begin, double end)
      : half((end - begin) / 2), cosine(std::cos((begin + end) / 2)), sine(std::sin((begin + end) / 2))
  {
  }

  double half_width() const { return half; }

  /// The cosine and the sine of the angle at the reference coordinate @p at, in [-1, 1].
  template <typename Number>
  std::array<Number, 2> direction(const Number &at) const
  {
    const Number angle = half * at;
    const Number square = angle * angle;
    Number c(1.);
    Number s(1.);
    const auto add_terms = [&](auto n_terms) {
      for (int k = n_terms; k > 0; --k) {
        c = 1. - (square * (1. / (2 * k * (2 * k - 1)))) * c;
        s = 1. - (square * (1. / (2 * k * (2 * k + 1)))) * s;
      }
    };
    if (half < narrow)
      add_terms(std::integral_constant<int, 4>());
    else
      add_terms(std::integral_constant<int, 8>());
    s *= angle;
    return {cosine * c - sine * s, sine * c + cosine * s};
  }

  /// The reference coordinate of the direction (@p x, @p y). For packs it is exact only near the interval.
  template <typename Number>
  Number coordinate(const Number &x, const Number &y) const
  {
    using std::atan2;
    const Number along = cosine * x + sine * y;
    const Number across = cosine * y - sine * x;
    if constexpr (!std::is_floating_point_v<Number>) {
      if (half < narrow) {
        const Number tangent = across / max(along, 4. * abs(across) + 1e-300);
        const Number square = tangent * tangent;
        Number sum(1. / 15);
        for (int k = 13; k > 0; k -= 2)
          sum = 1. / k - square * sum;
        return (1 / half) * tangent * sum;
      }
    }
    return (1 / half) * atan2(across, along);
  }

private:
  static constexpr double narrow = 0.1;

  double half = 0;
  double cosine = 1;
  double sine = 0;
};
} // namespace bora::internal
