// What nearly every part of a method works with. It is a base class, so that they are members.
#pragma once

#include "circuits/match/analysis/survey.hpp"
#include "circuits/match/judge.hpp"

namespace boolmatch::wide {

class Context {
 public:
  /// The random numbers are the running method's, unless a stream is named.
  Context(Survey& survey, Judge& judge, std::string_view stream = {})
      : survey_(survey),
        judge_(judge),
        random_(stream.empty() ? worker_.random() : worker_.random(stream)) {}

 protected:
  Survey& survey_;
  Judge& judge_;
  const Problem& problem_ = survey_.problem();
  Worker& worker_ = survey_.worker();
  Dependence& of_f_ = survey_.dependence(side_f);
  Dependence& of_g_ = survey_.dependence(side_g);
  Rng& random_;
};

}  // namespace boolmatch::wide
