#include "gdlz/play/ggp/server.hpp"

#include <fmt/format.h>
#include <httplib.h>

#include <charconv>

#include "gdlz/kernel/base/limits.hpp"
#include "protocol.hpp"

namespace gdlz::ggp {
namespace {

constexpr int bad_request = 400;
constexpr int too_large = 413;

// A GET request has its message in the URL, with "+" for a space. The library decodes a path only up to a
// "?", which starts each KIF variable.
std::string message_in_url(std::string_view text) {
  std::string message;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = text[at] == '+' ? ' ' : static_cast<unsigned char>(text[at]);
    const std::string_view digits = text.substr(at + 1, 2);
    if (unsigned char escaped = 0;
        byte == '%' && digits.size() == 2 &&
        std::from_chars(digits.begin(), digits.end(), escaped, 16).ptr == digits.end()) {
      byte = escaped;
      at += 2;
    }
    message += static_cast<char>(byte);
  }
  return message;
}

ServerOptions with_log(ServerOptions options) {
  if (!options.log) options.log = [](const std::string& /*line*/) {};
  return options;
}

}  // namespace

struct Server::Parts {
  explicit Parts(const ServerOptions& options) : protocol(with_log(options)) {}

  void reply(const std::string& message, httplib::Response& response) {
    try {
      response.set_content(protocol.answer(message), "text/acl");
    } catch (const std::exception& fault) {
      response.status = bad_request;
      response.set_content(fault.what(), "text/plain");
    }
  }

  void receive(const httplib::Request& request, httplib::Response& response,
               const httplib::ContentReader& read) {
    std::string message;
    const auto append = [&](const char* data, std::size_t size) {
      return message.append(data, size).size() <= limits::message_bytes;
    };
    if (!request.is_multipart_form_data() && read(append)) return reply(message, response);
    response.status =
        message.size() > limits::message_bytes || response.status == too_large ? too_large : bad_request;
  }

  Protocol protocol;
  httplib::Server http;
  int port = 0;
  std::jthread listener;
};

Server::Server(const ServerOptions& options) : parts_(std::make_unique<Parts>(options)) {
  httplib::Server& http = parts_->http;
  http.set_payload_max_length(limits::message_bytes);
  http.set_keep_alive_max_count(1);
  // The library's default would let a second player share the port, and get half of the messages.
  http.set_socket_options([](int socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  http.set_default_headers({{"Access-Control-Allow-Origin", "*"},
                            {"Access-Control-Allow-Methods", "POST, GET, OPTIONS"},
                            {"Access-Control-Allow-Headers", "Content-Type"},
                            {"Access-Control-Max-Age", "86400"}});
  http.set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
    if (request.method == "POST") return httplib::Server::HandlerResponse::Unhandled;
    if (request.method == "GET") parts_->reply(message_in_url(request.target.substr(1)), response);
    return httplib::Server::HandlerResponse::Handled;
  });
  http.Post(".*", [this](const httplib::Request& request, httplib::Response& response,
                         const httplib::ContentReader& read) { parts_->receive(request, response, read); });
  parts_->port = options.port == 0 ? http.bind_to_any_port(options.host) : options.port;
  if (parts_->port < 0 || (options.port != 0 && !http.bind_to_port(options.host, options.port))) {
    throw Error({}, fmt::format("cannot listen on {}:{}", options.host, options.port),
                "the port may be in use, or the address not this machine's");
  }
  parts_->listener = std::jthread([&http] { http.listen_after_bind(); });
  while (!http.is_running()) std::this_thread::yield();
}

Server::~Server() {
  parts_->protocol.leave_match();
  parts_->http.stop();
}

int Server::port() const { return parts_->port; }

}  // namespace gdlz::ggp
