// Keeps the base protocol between a `pin_master` and each of its initiators.
#include <deque>

#include "tlm_sockets/systemc/transports.hpp"
#include "tlm_sockets/systemc/turn_queue.hpp"

namespace lcdvp::detail {

using sc_core::sc_time;
using tlm::tlm_generic_payload;

/// Gives each initiator its own interface, so that a response can find its way back. Calls to the
/// server itself do not say which initiator they come from.
class request_server final : public socket_server {
 public:
  request_server(std::unique_ptr<socket_server> inner, turn_queue& turns,
                 initiator_port& initiators);

  void b_transport(tlm_generic_payload& payload, sc_time& delay) override {
    unknown_->b_transport(payload, delay);
  }
  tlm::tlm_sync_enum nb_transport_fw(tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) override {
    return unknown_->nb_transport_fw(payload, phase, delay);
  }
  bool get_direct_mem_ptr(tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override {
    return inner_->get_direct_mem_ptr(payload, dmi);
  }
  unsigned transport_dbg(tlm_generic_payload& payload) override {
    return inner_->transport_dbg(payload);
  }
  void set_rs_bit(unsigned bit) override { inner_->set_rs_bit(bit); }
  void split_beats(bool on) override { inner_->split_beats(on); }
  void set_period(picoseconds period) override { inner_->set_period(period); }
  void control_frame(frame_call call, const sc_time& delay) override {
    turns_.run_later(delay, [this, call] { inner_->control_frame(call, {}); });
  }
  tlm::tlm_fw_transport_if<>& connect() override;
  void announce_initiator() override {}

 private:
  class connection;

  /// Waits while the pins move.
  void execute(tlm_generic_payload& payload) {
    sc_time unused;
    inner_->b_transport(payload, unused);
  }

  std::unique_ptr<socket_server> inner_;
  turn_queue& turns_;
  initiator_port& initiators_;
  std::unique_ptr<tlm::tlm_fw_transport_if<>> unknown_;
  std::vector<std::unique_ptr<tlm::tlm_fw_transport_if<>>> connections_;
};

/// BEGIN_RESP also ends the request, so an initiator has at most one request waiting for the pins.
class request_server::connection final : public tlm::tlm_fw_transport_if<> {
 public:
  /// `index` is the initiator's place in the order of binding, if that is known.
  connection(request_server& server, std::optional<int> index) : server_{server}, index_{index} {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.set_sensitivity(&wake_);
    options.dont_initialize();
    sc_core::sc_spawn([this] { begin_response(); }, sc_core::sc_gen_unique_name("lcdvp_respond"),
                      &options);
  }

  void b_transport(tlm_generic_payload& payload, sc_time& delay) override {
    if (sc_core::sc_get_current_process_handle().proc_kind() == sc_core::SC_METHOD_PROC_) {
      return payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
    }
    sc_core::wait(delay);
    delay = sc_core::SC_ZERO_TIME;
    server_.turns_.run([&] { server_.execute(payload); });
  }

  tlm::tlm_sync_enum nb_transport_fw(tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) override {
    if (phase == tlm::BEGIN_REQ) return begin_request(payload, delay);
    if (phase != tlm::END_RESP) return tlm::TLM_ACCEPTED;  // The phase is an ignorable one.
    end_response(payload, delay);
    return tlm::TLM_COMPLETED;
  }

  bool get_direct_mem_ptr(tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override {
    return server_.get_direct_mem_ptr(payload, dmi);
  }
  unsigned transport_dbg(tlm_generic_payload& payload) override {
    return server_.transport_dbg(payload);
  }

 private:
  /// Returns null if there are several initiators, and some came through a parent's socket.
  tlm::tlm_bw_transport_if<>* initiator() const {
    const int bound = server_.initiators_.size();
    if (bound == 1) return server_.initiators_[0];
    const bool all_known = index_ && bound == static_cast<int>(server_.connections_.size());
    return all_known ? server_.initiators_[*index_] : nullptr;
  }

  tlm::tlm_sync_enum begin_request(tlm_generic_payload& payload, const sc_time& delay) {
    if (initiator() == nullptr) {
      payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
      return tlm::TLM_COMPLETED;
    }
    if (payload.has_mm()) payload.acquire();
    server_.turns_.run_later(delay, [this, &payload] {
      server_.execute(payload);
      executed_.push_back(&payload);
      wake_.notify(sc_core::SC_ZERO_TIME);
    });
    return tlm::TLM_ACCEPTED;
  }

  void begin_response() {
    if (responding_ != nullptr || executed_.empty()) return;
    const sc_time& now = sc_core::sc_time_stamp();
    if (now < response_end_) return wake_.notify(response_end_ - now);
    tlm_generic_payload& payload = *executed_.front();
    executed_.pop_front();
    responding_ = &payload;
    tlm::tlm_phase phase = tlm::BEGIN_RESP;
    sc_time delay;
    const tlm::tlm_sync_enum answer = initiator()->nb_transport_bw(payload, phase, delay);
    if (answer == tlm::TLM_COMPLETED || (answer == tlm::TLM_UPDATED && phase == tlm::END_RESP)) {
      end_response(payload, delay);
    }
  }

  void end_response(tlm_generic_payload& payload, const sc_time& delay) {
    if (responding_ != &payload) return;
    responding_ = nullptr;
    response_end_ = sc_core::sc_time_stamp() + delay;
    if (!executed_.empty()) wake_.notify(delay);
    if (payload.has_mm()) payload.release();
  }

  request_server& server_;
  std::optional<int> index_;
  std::deque<tlm_generic_payload*> executed_;  ///< Waiting for their BEGIN_RESP.
  tlm_generic_payload* responding_ = nullptr;  ///< Waiting for its END_RESP.
  sc_time response_end_;
  sc_core::sc_event wake_;
};

request_server::request_server(std::unique_ptr<socket_server> inner, turn_queue& turns,
                               initiator_port& initiators)
    : inner_{std::move(inner)},
      turns_{turns},
      initiators_{initiators},
      unknown_{std::make_unique<connection>(*this, std::nullopt)} {}

tlm::tlm_fw_transport_if<>& request_server::connect() {
  // No initiator can be bound once elaboration is over.
  if (sc_core::sc_get_status() > sc_core::SC_BEFORE_END_OF_ELABORATION) return *unknown_;
  const auto index = static_cast<int>(connections_.size());
  return *connections_.emplace_back(std::make_unique<connection>(*this, index));
}

std::unique_ptr<socket_server> queued(std::unique_ptr<socket_server> inner, turn_queue& turns,
                                      initiator_port& initiators) {
  return std::make_unique<request_server>(std::move(inner), turns, initiators);
}

}  // namespace lcdvp::detail
