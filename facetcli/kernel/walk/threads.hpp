// Runs work on several threads while the caller stays responsive.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <vector>

#include "walk/settings.hpp"

namespace facetcli {

using Poll = std::function<void()>;

// The threads of one call. Their work heeds the flag of the settings, which must have one.
struct Threads {
  int jobs;
  const Settings& settings;
  Poll poll;

  // Calls work(0), ..., work(count - 1) side by side, and poll() every 50 ms. The first exception
  // from any of them cancels the others, and is rethrown once all the threads have ended.
  template <class Work>
  void run(int count, Work work) const {
    std::atomic<bool>& cancel = *settings.cancel;
    const auto guarded = [&](int thread) {
      try {
        work(thread);
      } catch (const Cancelled&) {
      } catch (...) {
        cancel = true;
        throw;
      }
    };
    cancel = false;
    std::vector<std::future<void>> threads;  // each waits for its thread when destroyed
    try {
      for (int t = 0; t < count; ++t) threads.push_back(std::async(std::launch::async, guarded, t));
      for (auto& thread : threads)
        while (thread.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) poll();
    } catch (...) {
      cancel = true;
      throw;
    }
    for (auto& thread : threads) thread.get();
  }

  // Calls work(k, tool) for each k below the count. Each thread makes its own Tool of the parts.
  template <class Tool = std::nullptr_t, class Work>
  void share(std::size_t count, Work work, const auto&... parts) const {
    std::atomic<std::size_t> next = 0;
    run(int(std::min<std::size_t>(jobs, count)), [&](int) {
      Tool tool{parts...};
      for (std::size_t k; (k = next++) < count; settings.check_cancel()) work(k, tool);
    });
  }
};

}  // namespace facetcli
