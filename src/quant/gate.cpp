#include "quant/gate.hpp"

#include <algorithm>
#include <bit>

#include "util/options.hpp"

namespace herbrand::quant {
namespace {

constexpr uint32_t kHighestPrice = 4095;

uint32_t hash_of(const Quantifier& quantifier, Nodes nodes) {
  uint64_t hash = uint64_t{quantifier.id} << 32;
  for (const Node node : nodes) hash = hash_step(hash, node.id);
  return hash;
}

}  // namespace

Gate::Gate(ground::Solver& ground)
    : ground_(ground),
      environment_(ground.environment()),
      egraph_(ground.egraph()),
      trail_(ground.trail()),
      options_(ground.options()),
      keeps_all_(options_.keep == "all"),
      keeps_useful_(options_.keep == "useful"),
      entailment_(ground) {}

bool Gate::insist(Quantifier& quantifier, Nodes binding, Origin origin) {
  uint32_t generation = quantifier.generation;
  for (const Node node : binding) generation = std::max(generation, egraph_.generation(node));
  return admit(quantifier, binding, generation + 1, origin, true);
}

bool Gate::insist(Quantifier& quantifier, Terms terms, Origin origin) {
  nodes_.clear();
  for (const Term term : terms) nodes_.push_back(ground_.encoding().node(term, quantifier.generation + 1));
  return insist(quantifier, Nodes(nodes_), origin);
}

bool Gate::specialize(Quantifier& quantifier, Term formula, SpecialCase special, Origin origin) {
  const uint32_t generation = quantifier.generation + 1;
  const auto first_node = static_cast<uint32_t>(egraph_.size());
  const ground::ClauseId clause = ground_.add_clause(quantifier.lit, formula, generation);
  if (ground_.is_kept(clause) || ground_.is_required(clause)) return false;
  instances_.push_back({&quantifier,
                        {},
                        clause,
                        generation,
                        first_node,
                        static_cast<uint32_t>(egraph_.size()),
                        origin,
                        formula,
                        environment_.budget.work()});
  if (!special.values.empty()) special_cases_.emplace(clause, std::move(special));
  ground_.require(clause);
  ground_.keep(clause);
  ++admitted_;
  return true;
}

bool Gate::was_offered(const Quantifier& quantifier, Nodes nodes, uint32_t hash) const {
  return offer_table_.find(hash, [&](uint32_t index) {
    const Offer& offer = offers_[index];
    return offer.quantifier == &quantifier &&
           std::equal(nodes.begin(), nodes.end(), offered_nodes_.begin() + offer.first + nodes.size());
  }) != IndexTable::kAbsent;
}

bool Gate::offer(Quantifier& quantifier, Nodes binding, uint32_t generation, uint32_t surcharge, Origin origin) {
  environment_.budget.charge(4 + binding.size());
  nodes_.clear();
  for (const Node node : binding) nodes_.push_back(egraph_.root(node));
  const uint32_t hash = hash_of(quantifier, nodes_);
  if (was_offered(quantifier, nodes_, hash)) return false;
  // The roots may have changed since the same match was last offered.
  if (!std::ranges::equal(binding, nodes_) && was_offered(quantifier, binding, hash_of(quantifier, binding)))
    return false;

  ++offered_;
  environment_.budget.charge(10);
  const auto index = static_cast<uint32_t>(offers_.size());
  offers_.push_back({&quantifier, static_cast<uint32_t>(offered_nodes_.size()), hash,
                     std::max(generation, quantifier.generation) + std::max(quantifier.weight, 1U),
                     static_cast<uint16_t>(surcharge), origin});
  offered_nodes_.insert(offered_nodes_.end(), binding.begin(), binding.end());
  offered_nodes_.insert(offered_nodes_.end(), nodes_.begin(), nodes_.end());
  offer_table_.insert(hash, index);
  trail_.record<&Gate::undo_offer>(this);

  const Truth truth = entailment_.evaluate(quantifier, binding);
  if (truth == Truth::True) {
    ++entailed_;
  } else {
    enqueue(index, truth == Truth::False ? 0 : price_of(offers_.back()));
  }
  return true;
}

void Gate::undo_offer(uint64_t) {
  offer_table_.erase(offers_.back().hash, offers_.size() - 1);
  offered_nodes_.resize(offers_.back().first);
  offers_.pop_back();
}

uint32_t Gate::price_of(const Offer& offer) const {
  const uint32_t crowding = std::bit_width(offer.quantifier->instances_on_branch / options_.free_instances);
  return std::min<uint32_t>(offer.generation + offer.surcharge + crowding * options_.crowding_price, kHighestPrice);
}

void Gate::enqueue(uint32_t offer, uint32_t price) {
  if (price >= waiting_.size()) {
    waiting_.resize(price + 1);
    released_.resize(price + 1);
  }
  trail_.push_back(waiting_, price, offer);
}

void Gate::release(uint32_t price) {
  uint32_t next = released_[price];
  if (next == waiting_[price].size()) return;
  const uint64_t admitted_before = admitted_;
  while (next < waiting_[price].size() && !ground_.in_conflict()) {
    if (environment_.budget.slice_over() && admitted_ > admitted_before) break;
    const uint32_t index = waiting_[price][next++];
    const Offer& offer = offers_[index];
    environment_.budget.charge(2);
    if (const uint32_t now = price_of(offer); price > 0 && now > price) {
      enqueue(index, now);
      continue;
    }
    const Nodes binding(offered_nodes_.data() + offer.first, offer.quantifier->variable_count());
    admit(*offer.quantifier, binding, offer.generation + offer.surcharge, offer.origin, keeps_all_);
  }
  trail_.set(released_, price, next);
}

uint32_t Gate::lowest_price() const {
  for (uint32_t price = 0; price < waiting_.size(); ++price) {
    if (released_[price] < waiting_[price].size()) return price;
  }
  return UINT32_MAX;
}

void Gate::release_cheapest(uint32_t limit) {
  const uint64_t admitted_before = admitted_;
  for (uint32_t at = 0; at <= limit && at < waiting_.size() && admitted_ == admitted_before; ++at) release(at);
}

bool Gate::admit(Quantifier& quantifier, Nodes binding, uint32_t generation, Origin origin, bool keep) {
  environment_.budget.charge(6);
  const uint32_t hash = hash_of(quantifier, binding);
  uint32_t index = instance_table_.find(hash, [&](uint32_t known) {
    return instances_[known].quantifier == &quantifier && std::ranges::equal(instances_[known].binding, binding);
  });
  if (index != IndexTable::kAbsent && (!instances_[index].clause || ground_.is_required(instances_[index].clause))) {
    return false;
  }
  if (entailment_.evaluate(quantifier, binding) == Truth::True) {
    ++entailed_;
    return false;
  }
  if (index == IndexTable::kAbsent) {
    const Term body = instantiate(quantifier, binding);
    const auto first_node = static_cast<uint32_t>(egraph_.size());
    const ground::ClauseId clause =
        body == kTrue ? ground::ClauseId() : ground_.add_clause(quantifier.lit, body, generation, keeps_useful_);
    index = instances_.size();
    instance_table_.insert(hash, index);
    instances_.push_back({&quantifier, bindings_.copy(binding), clause, generation, first_node,
                          static_cast<uint32_t>(egraph_.size()), origin, body, environment_.budget.work()});
  }
  const ground::ClauseId clause = instances_[index].clause;
  if (!clause || ground_.is_required(clause)) return false;
  ground_.require(clause);
  if (keep) {
    ground_.keep(clause);
    ++quantifier.instances_on_branch;
  } else {
    trail_.set(quantifier.instances_on_branch, quantifier.instances_on_branch + 1);
  }
  ++admitted_;
  return true;
}

Term Gate::instantiate(const Quantifier& quantifier, Nodes binding) {
  environment_.budget.charge(20 + 8 * quantifier.slots.size());
  values_.clear();
  for (const Node node : binding) values_.push_back(egraph_.term(node));
  for (size_t id = binding.size(); id < quantifier.slots.size(); ++id) {
    const Slot& slot = quantifier.slots[id];
    Term value = slot.term;
    if (!slot.is_closed && (slot.args.empty() || slot.kind == Kind::Lambda)) {
      value = environment_.rewriter.substitute(value, Terms(values_).first(binding.size()));
    } else if (!slot.is_closed) {
      arguments_.clear();
      for (const SlotId arg : slot.args) arguments_.push_back(values_[arg]);
      value = environment_.rewriter.with_args(value, arguments_);
    }
    values_.push_back(value);
  }
  return values_[quantifier.body];
}

void Gate::report(Statistics& statistics) const {
  statistics["inst.instances"] += instances_.size();
  statistics["inst.admitted"] += admitted_;
  statistics["inst.matches"] += offered_;
  statistics["inst.entailed"] += entailed_;
}

}  // namespace herbrand::quant
