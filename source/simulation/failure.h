#pragma once

#include <string>

namespace bora::internal
{
class Model;

struct StepReport;

/// The message for a step whose last try failed for a @p cause: the step's number, its Courant numbers, and
/// advice for that cause and this scheme. Collective.
std::string failure_message(const Model &model, const StepReport &report, const std::string &cause);

/// The warning that a step of @p length seconds failed for a @p cause, and is taken again.
std::string retry_notice(const Model &model, double length, const std::string &cause);

/// Such as "Courant numbers 2 (wind) and 11 (sound)", for a step of @p length seconds. Collective.
std::string courant_numbers(const Model &model, double length);
} // namespace bora::internal
