#pragma once
#include <json/json.h>
#include <map>
#include <memory>

namespace fleet {

class Vehicle {
public:
  explicit Vehicle(const std::string &plate);
  void moveTo(const Json::Value &position);
  void flag(const Json::Value &alert);
  void acknowledge();
  Json::Value endTrip();

private:
  Json::Value doc_;
  Json::ArrayIndex seen_ = 0;
};

class Depot {
public:
  Depot();
  void ingest(const std::string &line);
  void closeShift();

private:
  Vehicle &lookup(const std::string &plate);
  std::unique_ptr<Json::CharReader> reader_;
  std::map<std::string, Vehicle> vehicles_;
};

} // namespace fleet
