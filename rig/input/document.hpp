#pragma once

#include <deque>

#include "rig/input/node.hpp"

// What stands behind a Node. Only this folder includes it.
namespace lcdrig::input {

enum class Shape { null, scalar, list, map };

struct Place {
  int line = 0;
  int column = 0;
};

struct Node::Item {
  Shape shape = Shape::null;
  Place place;
  std::string text;
  std::vector<const Item*> children;  // a map's keys and values take turns
};

struct Node::Document {
  std::string name;
  std::deque<Item> items;  // a deque, so that an item never moves

  Location locate(Place place) const { return {name, place.line, place.column}; }
};

}  // namespace lcdrig::input
