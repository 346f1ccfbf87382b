#include "Depot.h"
#include <iostream>

namespace fleet {

Vehicle::Vehicle(const std::string &plate) {
  doc_["plate"] = plate;
  for (int axle = 0; axle < 3; ++axle)
    doc_["tyres"][axle]["pressure"] = 8.5;
}

void Vehicle::moveTo(const Json::Value &position) { doc_["trip"].append(position); }

void Vehicle::flag(const Json::Value &alert) {
  doc_["alerts"].append(alert); //@1 flag
}

void Vehicle::acknowledge() {
  seen_ = doc_["alerts"].size();
#ifdef FIXED
  doc_["alerts"].clear();
  seen_ = 0;
#endif
}

Json::Value Vehicle::endTrip() {
  Json::Value trip;
  doc_.removeMember("trip", &trip);
  return trip;
}

Depot::Depot() : reader_(Json::CharReaderBuilder().newCharReader()) {}

Vehicle &Depot::lookup(const std::string &plate) { return vehicles_.try_emplace(plate, plate).first->second; }

void Depot::ingest(const std::string &line) {
  Json::Value message;
  if (!reader_->parse(line.data(), line.data() + line.size(), &message, nullptr))
    return;
  Vehicle &vehicle = lookup(message["plate"].asString());
  vehicle.moveTo(message["at"]);
  if (message.isMember("alert"))
    vehicle.flag(message["alert"]);
}

void Depot::closeShift() {
  for (auto &[plate, vehicle] : vehicles_) {
    std::cout << plate << ' ' << vehicle.endTrip().size() << '\n';
    vehicle.acknowledge();
  }
}

} // namespace fleet
