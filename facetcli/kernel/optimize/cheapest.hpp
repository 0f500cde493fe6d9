// The cheapest choice of items that adds up to a target, in a finite group or in the integers.
#pragma once

#include <functional>
#include <optional>
#include <tuple>

#include "exact/number.hpp"

namespace facetcli {

// How often each item is taken, or nothing if no choice will do.
using Choice = std::optional<std::vector<Big>>;

// An element, a cost that is not negative, and the most copies.
using GroupItem = std::tuple<std::vector<long>, Big, long>;

// The group is a product of cyclic ones. Throws length_error after `most_steps`.
Choice cheapest_in_group(const std::vector<long>& moduli, const std::vector<GroupItem>& items,
                         const std::vector<long>& target, long most_steps,
                         const std::function<void()>& poll);

// A weight other than 0, a cost, and the most copies.
using RowItem = std::tuple<Big, Big, Big>;

// The weights add up to `room`, or to at most that if it is not exact. The items are the changes
// to an optimum of the relaxation: for some rate, cost / weight rises from that rate along the items
// of positive weight, and falls from it along the others. If it is not exact, the rate is at most 0.
// Some best choice has at most `most_copies` in all. Throws length_error after `most_states`.
Choice cheapest_in_integers(const std::vector<RowItem>& items, const Big& room, bool is_exact,
                            const Big& most_copies, long most_states,
                            const std::function<void()>& poll);

}  // namespace facetcli
