#include "discretization/deal_ii_evaluator.h"

#include "numerics/legendre.h"
#include "numerics/point_evaluator.h"

#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/mapping_cartesian.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/matrix_free/fe_point_evaluation.h>

namespace bora::internal
{
namespace
{
/// FEPointEvaluation does not compile for surfaces, so it works on a lone reference cell.
class DealIiEvaluator : public PointEvaluator
{
public:
  DealIiEvaluator()
  {
    dealii::CellData<2> square;
    square.vertices = {0, 1, 2, 3};
    reference_cell.create_triangulation({{0, 0}, {1, 0}, {0, 1}, {1, 1}}, {square}, {});
  }

  void set_points(const Pack *x, const Pack *y, int n_packs, int /*size*/) override
  {
    points.resize(n_packs * lanes);
    for (std::size_t q = 0; q < points.size(); ++q)
      points[q] = {(as_numbers(x)[q] + 1) / 2, (as_numbers(y)[q] + 1) / 2};
  }

  void evaluate(const double *modes, int size, Pack *values) override
  {
    if (!elements[size])
      elements[size] = std::make_unique<Element>(mapping, size);
    dealii::FEPointEvaluation<1, 2> &evaluation = elements[size]->evaluation;
    evaluation.reinit(reference_cell.begin_active(), points);
    evaluation.evaluate({modes, static_cast<std::size_t>(size * size)}, dealii::EvaluationFlags::values);
    for (unsigned q = 0; q < points.size(); ++q)
      as_numbers(values)[q] = evaluation.get_value(q);
  }

private:
  struct Element
  {
    Element(const dealii::Mapping<2> &mapping, int size)
        : legendre(size - 1), evaluation(mapping, legendre, dealii::update_values)
    {
    }

    dealii::FE_DGQLegendre<2> legendre;
    dealii::FEPointEvaluation<1, 2> evaluation;
  };

  dealii::Triangulation<2> reference_cell;
  dealii::MappingCartesian<2> mapping;
  std::array<std::unique_ptr<Element>, max_size + 1> elements;
  std::vector<dealii::Point<2>> points;
};
} // namespace

std::unique_ptr<PointEvaluator> make_deal_ii_evaluator()
{
  return std::make_unique<DealIiEvaluator>();
}
} // namespace bora::internal
