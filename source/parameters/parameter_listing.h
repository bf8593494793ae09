#pragma once

#include <string>

namespace bora::internal
{
class ParameterStore;

/// See Parameters::as_prm(). ParameterHandler's own listing would lose a value's text after a '#'.
std::string prm_listing(const ParameterStore &store);

/// See Parameters::as_markdown().
std::string markdown_listing(const ParameterStore &store);
} // namespace bora::internal
