#include "conformance/support/net/certificate.hpp"

#include <openssl/ec.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <memory>
#include <utility>

#include "conformance/support/input_error.hpp"

namespace hpackcheck {
namespace {

void require_of_openssl(bool succeeded) {
  if (!succeeded) throw InputError("OpenSSL cannot make a certificate");
}

template <typename Object, typename Free>
std::unique_ptr<Object, Free> owned(Object* object, Free free) {
  require_of_openssl(object != nullptr);
  return {object, free};
}

template <typename Write>
std::string as_pem(Write write) {
  const auto memory = owned(BIO_new(BIO_s_mem()), BIO_free);
  require_of_openssl(write(memory.get()) == 1);
  char* start = nullptr;
  const auto size = static_cast<std::size_t>(BIO_get_mem_data(memory.get(), &start));
  return {start, size};
}

}  // namespace

Certificate throw_away_certificate() {
  constexpr long kHour = 3600;
  const auto key = owned(EVP_EC_gen("P-256"), EVP_PKEY_free);
  const auto name = owned(X509_NAME_new(), X509_NAME_free);
  const auto owner = owned(X509_new(), X509_free);
  X509* certificate = owner.get();
  X509_NAME_add_entry_by_txt(name.get(), "CN", MBSTRING_ASC,
                             reinterpret_cast<const unsigned char*>("localhost"), -1, -1, 0);
  X509_set_version(certificate, X509_VERSION_3);
  ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1);
  X509_gmtime_adj(X509_getm_notBefore(certificate), -kHour);
  X509_gmtime_adj(X509_getm_notAfter(certificate), 24 * kHour);
  X509_set_subject_name(certificate, name.get());
  X509_set_issuer_name(certificate, name.get());
  X509_set_pubkey(certificate, key.get());
  for (const auto& [id, value] : {std::pair(NID_subject_alt_name, "DNS:localhost,IP:127.0.0.1"),
                                  std::pair(NID_ext_key_usage, "serverAuth")}) {
    const auto extension =
        owned(X509V3_EXT_conf_nid(nullptr, nullptr, id, value), X509_EXTENSION_free);
    X509_add_ext(certificate, extension.get(), -1);
  }
  require_of_openssl(X509_sign(certificate, key.get(), EVP_sha256()) > 0);
  return {as_pem([&](BIO* out) { return PEM_write_bio_X509(out, certificate); }),
          as_pem([&](BIO* out) {
            return PEM_write_bio_PrivateKey(out, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
          })};
}

}  // namespace hpackcheck
