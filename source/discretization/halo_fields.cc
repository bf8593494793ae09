#include "discretization/halo_fields.h"

#include "process/neighbour_exchange.h"

namespace bora::internal
{
HaloFields::HaloFields(FieldList list) : fields(std::move(list)), n_own(fields.front()->space().n_cells())
{
  const Space &space = fields.front()->space();
  const auto n_modes = [&](const Field *field, int cell) {
    return space.size(field->kind(), cell) * space.size(field->kind(), cell);
  };
  starts.push_back(0);
  for (int cell = n_own; cell < space.graph().size(); ++cell)
    for (const Field *field : fields)
      starts.push_back(starts.back() + n_modes(field, cell));
  fetched.resize(starts.back());

  std::vector<std::vector<double>> messages;
  NeighbourExchange exchange(space.communicator());
  for (const CellGraph::Link &link : space.graph().links()) {
    const std::size_t begin = starts[(link.first_received - n_own) * fields.size()];
    const std::size_t end = starts[(link.first_received + link.n_received - n_own) * fields.size()];
    exchange.receive(link.rank, fetched.data() + begin, end - begin);
    std::vector<double> &message = messages.emplace_back();
    for (const int cell : link.sent)
      for (const Field *field : fields)
        message.insert(message.end(), field->cell(cell), field->cell(cell) + n_modes(field, cell));
    exchange.send(link.rank, message.data(), message.size());
  }
}
} // namespace bora::internal
