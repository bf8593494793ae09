#pragma once

#include <memory>

namespace bora::internal
{
class PointEvaluator;

/// A PointEvaluator that calls deal.II's FEPointEvaluation: slow, and independent of Bora's own kernel.
std::unique_ptr<PointEvaluator> make_deal_ii_evaluator();
} // namespace bora::internal
