#include "process/communicator.h"

#include <bora/base/errors.h>

#include <deal.II/base/mpi.h>

namespace bora::internal
{
Communicator::Communicator(MPI_Comm handle) : handle(handle)
{
  MPI_Comm_rank(handle, &own_rank);
  MPI_Comm_size(handle, &n_ranks);
}

double Communicator::sum(double value) const
{
  return sum(std::vector{value}).front();
}

double Communicator::max(double value) const
{
  return max(std::vector{value}).front();
}

std::vector<double> Communicator::sum(std::vector<double> values) const
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, handle);
  return values;
}

std::vector<double> Communicator::max(std::vector<double> values) const
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX, handle);
  return values;
}

std::string Communicator::first_text(const std::string &text) const
{
  const int speaker = static_cast<int>(min(text.empty() ? n_ranks : own_rank));
  if (speaker == n_ranks)
    return {};
  std::string shared = text;
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, speaker, handle);
  shared.resize(length);
  MPI_Bcast(shared.data(), length, MPI_CHAR, speaker, handle);
  return shared;
}

void Communicator::fail_together(const std::function<void()> &work) const
{
  // The first letter carries the error's type.
  std::string failure;
  try {
    work();
  } catch (const InputError &error) {
    failure = text('I', error.what());
  } catch (const NumericalError &error) {
    failure = text('N', error.what());
  } catch (const std::exception &error) {
    failure = text('E', error.what());
  }
  failure = first_text(failure);
  if (failure.empty())
    return;
  if (failure.front() == 'I')
    throw InputError(failure.substr(1));
  if (failure.front() == 'N')
    throw NumericalError(failure.substr(1));
  throw std::runtime_error(failure.substr(1));
}

void Communicator::on_root(const std::function<void()> &work) const
{
  fail_together([&] {
    if (is_root())
      work();
  });
}

std::map<unsigned, std::vector<char>>
Communicator::send_bytes(std::map<unsigned, std::vector<char>> outgoing) const
{
  return n_ranks == 1 ? std::move(outgoing) : dealii::Utilities::MPI::some_to_some(handle, outgoing);
}
} // namespace bora::internal
