#pragma once

#include <memory>

namespace bora
{
/// Keeps MPI, p4est and Trilinos initialized, with one thread a rank. Make one at the top of `main`.
class MpiSession
{
public:
  /// Takes the arguments of `main`.
  MpiSession(int &argc, char **&argv);
  ~MpiSession();

private:
  std::shared_ptr<void> libraries;
};
} // namespace bora
