#include "optimize/cheapest.hpp"

#include <algorithm>

namespace facetcli {
namespace {

// A step in GMP's integers counts as several.
template <class Number>
constexpr long kEffort = std::is_same_v<Number, Big> ? 4 : 1;

// Calls `take` with 1, 2, 4, ... and a rest, of which some add up to each number up to `count`.
template <class Number, class Take>
void split(Number count, Take take) {
  for (Number copies = 1; count > 0; copies = copies + copies) {
    if (count < copies) copies = count;
    take(copies);
    count = count - copies;
  }
}

// Elements are numbered in mixed radix. Sets sums[s] to the number of s + copies × element.
void translate(const std::vector<long>& moduli, const std::vector<long>& element, long copies,
               std::vector<int>& sums) {
  long size = 1;
  sums[0] = 0;
  for (std::size_t k = 0; k < moduli.size(); size *= moduli[k++]) {
    long digit = (element[k] * copies % moduli[k] + moduli[k]) % moduli[k];
    for (long high = moduli[k] - 1; high >= 0; --high) {
      digit = (digit ? digit : moduli[k]) - 1;
      for (long low = 0; low < size; ++low) sums[high * size + low] = sums[low] + digit * size;
    }
  }
}

template <class Number>
Choice in_group(const std::vector<long>& moduli, const std::vector<GroupItem>& items,
                const std::vector<long>& target, long steps_left,
                const std::function<void()>& poll) {
  struct Piece {
    std::size_t item;
    long copies;
    bool repeats;
    std::vector<bool> is_taken;  // on the way to each element
  };
  long order = 1;
  for (long modulus : moduli) order *= modulus;
  std::vector<int> sums(order);
  translate(moduli, target, 1, sums);
  int goal = sums[0];
  std::vector<Number> least(order, Number(-1)), before;  // -1 if it is not reached
  least[0] = 0;
  std::vector<Piece> pieces;

  const auto offer = [&](std::size_t item, long copies, bool repeats) {
    const Number cost = Number(std::get<1>(items[item])) * Number(copies);
    if (least[goal] >= 0 && cost >= least[goal]) return;
    if ((steps_left -= order * kEffort<Number>) < 0) throw std::length_error("too long");
    poll();
    translate(moduli, std::get<0>(items[item]), copies, sums);
    std::vector<bool> is_taken(order);
    const auto improves = [&](const Number& from, int head) {
      if (from < 0) return false;
      const Number through = from + cost;
      if (least[head] >= 0 && least[head] <= through) return false;
      least[head] = through;
      is_taken[head] = true;
      return true;
    };
    if (repeats) {  // once round each cycle, and on for as long as that gains
      std::vector<bool> is_seen(order);
      for (int first = 0; first < order; ++first) {
        if (is_seen[first]) continue;
        for (int at = first; improves(least[at], sums[at]) || !is_seen[at]; at = sums[at])
          is_seen[at] = true;
      }
    } else {
      before = least;
      for (int at = 0; at < order; ++at) improves(before[at], sums[at]);
    }
    pieces.push_back({item, copies, repeats, std::move(is_taken)});
  };
  for (std::size_t item = 0; item < items.size(); ++item) {
    const long count = std::get<2>(items[item]);
    if (count >= order - 1) offer(item, 1, true);
    else split(count, [&](long copies) { offer(item, copies, false); });
  }

  if (least[goal] < 0) return {};
  std::vector<Big> choice(items.size());
  for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
    if (!piece->is_taken[goal]) continue;
    translate(moduli, std::get<0>(items[piece->item]), -piece->copies, sums);
    long copies = 0;
    do {
      copies += piece->copies;
      goal = sums[goal];
    } while (piece->repeats && piece->is_taken[goal]);
    choice[piece->item] += copies;
  }
  return choice;
}

// Keeps only the sums that may still beat the best choice so far, so large weights do no harm.
template <class Number>
class RowProgramme {
 public:
  RowProgramme(const std::vector<RowItem>& items, bool is_exact, const Big& most_copies)
      : items_(items.size()), is_exact_(is_exact) {
    Big heaviest = 0;
    std::size_t turns[2] = {};
    for (std::size_t item = 0, rank = 0; item < items.size(); ++item) {
      const auto& [weight, cost, count] = items[item];
      if (item && cost * std::get<0>(items[item - 1]) != weight * std::get<1>(items[item - 1]))
        ++rank, turns[0] = turns[1] = 0;
      const std::size_t turn = turns[weight > 0]++;
      if (abs(weight) > heaviest) heaviest = abs(weight);
      split(Number(std::min(count, most_copies)), [&](const Number& copies) {
        pieces_.push_back({item, rank, turn, copies, Number(weight), Number(cost)});
      });
    }
    // Where rates tie, small steps in both directions by turns meet the target soonest.
    std::ranges::stable_sort(pieces_, [](const Piece& a, const Piece& b) {
      if (a.rank != b.rank) return a.rank < b.rank;
      return a.copies != b.copies ? a.copies < b.copies : a.turn < b.turn;
    });
    look_ahead(heaviest * most_copies);
  }

  Choice solve(const Number& room, long states_left, const std::function<void()>& poll) {
    offer({room, 0, -1}, -1, 0);
    std::vector<State> old;
    for (std::size_t piece = 0; piece < pieces_.size() && !states_.empty(); ++piece) {
      if ((states_left -= std::ssize(states_) * kEffort<Number>) < 0) throw std::length_error("too long");
      if (states_.size() > 1000) poll();
      old.swap(states_);
      states_.clear();
      extend(old, piece);
    }
    if (!best_) return {};
    std::vector<Big> choice(items_);
    for (int link = best_->link; link >= 0; link = links_[link].previous) {
      const Piece& piece = pieces_[links_[link].piece];
      choice[piece.item] += to_big(piece.copies);
    }
    return choice;
  }

 private:
  struct Piece {
    std::size_t item, rank, turn;  // items with one cost / weight have one rank
    Number copies, weight, cost;
  };
  struct State {
    Number room, cost;
    int link;
  };
  struct Link {
    int previous, piece;
  };
  // What the pieces to come can do in one direction: how far they go, and their best rate.
  struct Prospect {
    Number reach = 0, weight = 1, cost = 0;
  };

  void look_ahead(const Big& farthest) {
    filling_.resize(pieces_.size() + 1);
    freeing_.resize(pieces_.size() + 1);
    for (std::size_t k = pieces_.size(); k--;) {
      const Piece& piece = pieces_[k];
      filling_[k] = filling_[k + 1];
      freeing_[k] = freeing_[k + 1];
      const bool fills = piece.weight > 0;
      Prospect& prospect = fills ? filling_[k] : freeing_[k];
      prospect.reach += abs(piece.weight) * piece.copies;
      if (to_big(prospect.reach) > farthest) prospect.reach = Number(farthest);
      if (fills && !is_exact_ && piece.cost > 0) continue;  // room may be left at no cost
      prospect.weight = abs(piece.weight);
      prospect.cost = piece.cost;
    }
  }

  // Merges the states without the piece and those with it, by falling room and then rising cost.
  void extend(const std::vector<State>& old, int piece) {
    const Number weight = pieces_[piece].weight * pieces_[piece].copies;
    const Number cost = pieces_[piece].cost * pieces_[piece].copies;
    auto without = old.begin();
    for (const State& from : old) {
      const State with = {from.room - weight, from.cost + cost, from.link};
      for (; without != old.end() && comes_first(*without, with); ++without)
        offer(*without, -1, piece + 1);
      offer(with, piece, piece + 1);
    }
    for (; without != old.end(); ++without) offer(*without, -1, piece + 1);
  }

  static bool comes_first(const State& a, const State& b) {
    return a.room != b.room ? a.room > b.room : a.cost <= b.cost;
  }

  void offer(State state, int taken, int next) {
    if (!states_.empty() &&
        (is_exact_ ? states_.back().room == state.room : states_.back().cost <= state.cost))
      return;
    const bool fits = is_exact_ ? state.room == 0 : state.room >= 0;
    const bool is_best = fits && (!best_ || state.cost < best_->cost);
    if (!is_best && !is_promising(state, next)) return;
    if (taken >= 0) {
      links_.push_back({state.link, taken});
      state.link = links_.size() - 1;
    }
    if (is_best) best_ = state;
    states_.push_back(std::move(state));
  }

  bool is_promising(const State& state, int next) const {
    const bool is_over = state.room < 0;
    const Prospect& prospect = is_over ? freeing_[next] : filling_[next];
    Number distance = abs(state.room);
    if (distance > prospect.reach) {
      if (is_over || is_exact_) return false;
      distance = prospect.reach;
    }
    return !best_ || distance * prospect.cost <= (best_->cost - 1 - state.cost) * prospect.weight;
  }

  std::size_t items_;
  bool is_exact_;
  std::vector<Piece> pieces_;
  std::vector<Prospect> filling_, freeing_;
  std::vector<State> states_;
  std::vector<Link> links_;
  std::optional<State> best_;
};

}  // namespace

Choice cheapest_in_group(const std::vector<long>& moduli, const std::vector<GroupItem>& items,
                         const std::vector<long>& target, long most_steps,
                         const std::function<void()>& poll) {
  return widening([&]<class Number>(Number) {
    return in_group<Number>(moduli, items, target, most_steps, poll);
  });
}

Choice cheapest_in_integers(const std::vector<RowItem>& items, const Big& room, bool is_exact,
                            const Big& most_copies, long most_states,
                            const std::function<void()>& poll) {
  return widening([&]<class Number>(Number) {
    return RowProgramme<Number>(items, is_exact, most_copies).solve(Number(room), most_states, poll);
  });
}

}  // namespace facetcli
