// Succeeds if the verifier confirms a true record and refutes a false one.
#include <boolmatch/verifier.hpp>

int main() {
  using namespace boolmatch::verifier;
  Record record;
  record.inputs = 3;
  record.f = {"ca"};
  record.g = {"e4"};
  if (check(record).verdict != Verdict::confirmed) return 1;
  record.claim = Claim::different;
  return check(record).verdict == Verdict::refuted ? 0 : 1;
}
