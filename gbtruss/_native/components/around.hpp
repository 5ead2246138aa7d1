// Which communities hold every one of some given vertices. Only their own edges can tell.
#pragma once

#include "components/components.hpp"
#include "components/serial.hpp"

namespace gbtruss {

class Around {
 public:
  // The vertices are distinct. One that the graph lacks is given as kNone.
  Around(Team& team, const Pattern& graph, const std::vector<u32>& vertices)
      : count_(vertices.size()) {
    std::vector<u8> wanted(graph.vertices);
    for (const u32 vertex : vertices) {
      if (vertex < graph.vertices) wanted[vertex] = true;
    }
    edges_in_order(team, graph, [&](u32 u, u32 v, u32 e) {
      if (wanted[u]) ends_.emplace_back(e, u);
      if (wanted[v]) ends_.emplace_back(e, v);
    });
  }

  // Returns, in order, the values of label_of(edge) other than kNone that every vertex touches.
  template <class LabelOf>
  std::vector<u32> shared_labels(LabelOf label_of) const {
    std::vector<std::pair<u32, u32>> touches;
    for (const auto& [edge, vertex] : ends_) {
      if (const u32 label = label_of(edge); label != kNone) touches.emplace_back(label, vertex);
    }
    std::sort(touches.begin(), touches.end());
    touches.erase(std::unique(touches.begin(), touches.end()), touches.end());
    std::vector<u32> shared;
    for (size_t i = 0; i + count_ <= touches.size(); ++i) {
      if (touches[i].first == touches[i + count_ - 1].first) shared.push_back(touches[i].first);
    }
    return shared;
  }

  // Sets every other label to kNone.
  void keep_shared(Team& team, Buffer<u32>& labels) const {
    std::vector<bool> kept(labels.size());
    for (const u32 label : shared_labels([&](u32 e) { return labels[e]; })) kept[label] = true;
    team.for_each(labels.size(), [&](size_t e) {
      if (labels[e] != kNone && !kept[labels[e]]) labels[e] = kNone;
    });
  }

 private:
  size_t count_;
  std::vector<std::pair<u32, u32>> ends_;  // an edge, and a given vertex at its end
};

}  // namespace gbtruss
