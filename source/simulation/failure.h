#pragma once

#include <string>

namespace bora::internal
{
class Model;

/// The message for a step of @p length seconds that failed for a @p cause: the step's number, its Courant
/// numbers, and advice for that cause and this scheme. Collective.
std::string failure_message(const Model &model, double length, const std::string &cause);

/// Such as "Courant numbers 2 (wind) and 11 (sound)", for a step of @p length seconds. Collective.
std::string courant_numbers(const Model &model, double length);
} // namespace bora::internal
