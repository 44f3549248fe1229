// Runs independent jobs on several threads and hands them over in order.
#pragma once

#include <cstddef>
#include <functional>

namespace boolmatch::verifier {

// Calls work(i) for each i below `count` on up to `threads` threads (0 is all cores), and then
// deliver(i) on the calling thread, in order. An exception of work(i) is thrown in place of
// deliver(i), so what the caller sees does not depend on the threads.
void for_each_in_order(std::size_t count, unsigned threads,
                       const std::function<void(std::size_t)>& work,
                       const std::function<void(std::size_t)>& deliver);

}  // namespace boolmatch::verifier
