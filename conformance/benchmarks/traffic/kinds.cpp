#include "conformance/benchmarks/traffic/kinds.hpp"

namespace hpackcheck::benchmarks {
namespace {

// The types are two scripts, a style sheet, three images, a font and a call from a script.
constexpr std::string_view kPageRequest = R"(
:method: GET
:authority: [site |www|static|cdn|assets|img].[domain]
:scheme: https
:path: [asset]
[browser]
accept: [accept]
origin: [type |||||||https://www.[domain]|]
sec-fetch-site: [site |same-origin|same-site|cross-site|same-site|cross-site]
sec-fetch-mode: [type |no-cors|no-cors|no-cors|no-cors|no-cors|no-cors|cors|cors]
sec-fetch-dest: [type |script|script|style|image|image|image|font|empty]
referer: https://www.[domain]/[site |[page words 1]/[page words 6]||||]
[encodings]
cookie: [site |[analytics]; sid=[user hex 32]|[analytics]|||]
[object |if-none-match: [etag]
if-modified-since: [object days 600]||||||||]
priority: [type |u=1|u=2|u=0|i|u=2, i|i|u=0|u=1, i])";

constexpr std::string_view kNavigation = R"(
:method: GET
:authority: www.[domain]
:scheme: https
:path: /[list words 1]/[list words 6][list |||?utm_source=[list words 1]&clid=[list base64url 55]]
[browser]
upgrade-insecure-requests: 1
accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8
sec-fetch-site: same-origin
sec-fetch-mode: navigate
sec-fetch-user: ?1
sec-fetch-dest: document
referer: https://www.[domain]/[page words 1]/[page words 6]
[encodings]
cookie: [analytics]; sid=[user hex 32]
priority: u=0, i)";

constexpr std::string_view kAppRequest = R"(
:method: [type |GET|GET|GET|GET|GET|POST|POST|PUT]
:authority: app.[domain]
:scheme: https
:path: [call]
content-length: [type ||||||[list bits 13]|[list bits 14]|[list bits 12]]
[browser]
accept: application/json, text/plain, */*
content-type: [type ||||||application/json|text/plain;charset=UTF-8|application/json]
x-csrf-token: [user base64url 43]
[site |x-requested-with: XMLHttpRequest|x-client-request-id: [list uuid 4]|\
  sentry-trace: [page hex 32]-[list hex 16]-1]
x-client-version: 2025.[site below 52].[site below 9]-[site hex 7]
origin: [type ||||||https://app.[domain]|https://app.[domain]|https://app.[domain]]
sec-fetch-site: same-origin
sec-fetch-mode: cors
sec-fetch-dest: empty
referer: https://app.[domain]/[page words 1]/[page |[page digits 7]/[page words 4]|[page uuid 4]|\
  search?q=[page query 5]&page=[spell below 4]]
[encodings]
cookie: [analytics]; __Host-session=[site |[user base64url 86]|[jwt]|s%3A[user base64url 140]]; \
  csrftoken=[user base64url 43]; locale=en-US; theme=dark; device_id=[user uuid 4]; \
  [site |consent=[user query 40]; ||consent=[user base64url 380]; |prefs=[page query 12]; ]\
  _ga_[site hex 10]=GS2.1.s17[user digits 8]$o[user below 90]$g1$t17[page digits 8]$j60$l0$h0; \
  __bm=[page base64url 43]-17[page digits 8]-1.0.1.1-[page base64url 86]\
  [site |; LBSTICKY=[spell base64 124]|; _rum=id=[user uuid 7]&expire=[now seconds 900]|||\
  ; last_seen=[spell digits 13]]
priority: u=1, i)";

constexpr std::string_view kCdnResponse = R"(
:status: [list |200|200|200|200|200|200|200|200|200|304|200]
date: [now date 0]
content-type: [content-type]
content-length: [object bits 18]
cache-control: [type |[forever]|[forever]|[forever]|public, max-age=86400|max-age=2592000|\
  public, max-age=[list bits 22]|[forever]|max-age=60, stale-while-revalidate=600]
content-encoding: [type |br|gzip|br|||||br]
last-modified: [type |[site days 700]|[object days 600]|[site days 700]|[object days 600]|\
  [object days 600]|[object days 600]|[site days 300]|]
etag: [etag]
vary: [type |Accept-Encoding|Accept-Encoding|Accept-Encoding|Accept|||Origin|Accept-Encoding]
accept-ranges: bytes
access-control-allow-origin: *
age: [list |[list bits 21]|[list bits 21]|[list bits 12]|[list bits 17]|]
[site |server: edge
edge-cache-status: [list |HIT|HIT|HIT|HIT|MISS]
edge-ray: [list hex 16]-FRA
expires: [now date 86400]
report-to: {"group":"nel","max_age":604800,"url":"https://nel.example/v4?s=[list base64url 120]"}
nel: {"success_fraction":0,"report_to":"nel","max_age":604800}|server: ObjectStore
x-store-server-side-encryption: AES256
x-store-version-id: [object base64url 32]
x-cache: [list |Hit|Hit|Hit|RefreshHit|Miss] from edge
via: 1.1 [site hex 32].edge.example (Edge)
x-edge-pop: AMS[site below 60]-P2
x-edge-id: [list base64url 54]==|via: 1.1 varnish, 1.1 varnish
x-served-by: cache-iad-[object below 40]-IAD, cache-lhr-[site digits 7]-LHR
x-cache: [list |HIT, HIT|HIT, HIT|MISS, HIT|HIT, MISS|MISS, MISS]
x-cache-hits: [object bits 10], [list below 12]
x-timer: S[now seconds 0].[list digits 6],VS0,VE[list below 4]
timing-allow-origin: *]
[security]
alt-svc: h3=":443"; ma=86400)";

// The types are those of [call], of which the first two give pages.
constexpr std::string_view kOriginResponse = R"(
:status: [type |200|200|200|200|[list |200|304|200|200|404]|200|204|[list |200|302]]
server: [site |nginx|envoy|Apache]
date: [now date 0]
content-type: [type |text/html; charset=utf-8|text/html; charset=utf-8|[json]|[json]|[json]|\
  [json]||[json]]
content-length: [type |||[list bits 15]|[list bits 13]|[object bits 16]|[list bits 10]||\
  [list bits 9]]
location: [type ||||||||[list ||https://app.[domain]/[list words 2]/[list digits 7]]]
cache-control: [type |no-store|no-store|private, no-cache|private, no-cache|private, max-age=60|\
  no-store|no-store|no-store]
etag: [type |||W/"[list hex 32]"|W/"[list hex 32]"|W/"[object hex 32]"|||]
vary: Accept-Encoding, Cookie
content-encoding: [type |br|br|gzip|gzip|gzip|||]
content-security-policy: [site |[policy]|[type |[nonce-policy]|[nonce-policy]||||||]]
permissions-policy: [site |accelerometer=(), camera=(), geolocation=(self), gyroscope=(), \
  magnetometer=(), microphone=(), payment=(self), usb=(), interest-cohort=()||]
referrer-policy: strict-origin-when-cross-origin
x-frame-options: SAMEORIGIN
[security]
set-cookie: [list |session=[list base64url 120]; Path=/; Expires=[now date 1209600]; Secure; \
  HttpOnly; SameSite=Lax||||locale=en-US; Path=/; Max-Age=31536000; Secure||]
x-request-id: [list uuid 4]
[site |x-runtime: 0.[list digits 6]|x-envoy-upstream-service-time: [list bits 9]|\
  server-timing: db;dur=[list below 60], app;dur=[list below 300].[list digits 1]])";

constexpr std::string_view kApiRequest = R"(
:method: [type |GET|GET|GET|GET|GET|POST|POST|PATCH]
:scheme: https
:authority: api.[domain]
:path: [call]
authorization: Bearer [site |[jwt]|sk_[user base64url 48]]
user-agent: [site |okhttp/4.12.0|Go-http-client/2.0|Shop/8.[site below 40] CFNetwork/3826.500.1]
accept: application/json
accept-encoding: gzip
content-type: [type ||||||application/json|application/json|application/json]
content-length: [type ||||||[list bits 12]|[list bits 14]|[list bits 10]]
idempotency-key: [type ||||||[list uuid 7]||]
traceparent: [traceparent]
[site |x-request-id: [list uuid 4]|x-request-time: [now millis 0]|x-api-version: 2025-03-01||\
  baggage: session.id=[user hex 16],screen=[page words 2]])";

constexpr std::string_view kApiResponse = R"(
:status: [list |[ok]|[ok]|[ok]|[ok]|[ok]|[ok]|[ok]|[ok]|[ok]|[ok]|[ok]|[ok]|[spell |404|400|429]]
date: [now date 0]
content-type: [json]
content-length: [type |[list bits 15]|[list bits 15]|[object bits 12]|[list bits 13]|\
  [object bits 10]|[list bits 11]|2|[object bits 12]]
cache-control: no-cache, no-store
etag: [type |||W/"[object hex 40]"||W/"[object hex 40]"|||]
[site |x-ratelimit-limit: 5000
x-ratelimit-remaining: [list below 5000]
x-ratelimit-reset: 17[page digits 8]|x-trace-id: Root=1-[page hex 8]-[page hex 24]|\
  access-control-allow-origin: *
access-control-expose-headers: ETag, Link, Location, Retry-After, X-Request-Id, Deprecation]
x-request-id: [site |[list uuid 4]|req_[list base64url 14]]
[security])";

constexpr std::string_view kGrpcRequest = R"(
:method: POST
:scheme: [site |http|https]
:path: /example.[site words 1].v1.Service/[type |Get|Get|Get|List|BatchGet|Check|Create|Update]\
  [object |Order|User|Item|Order|Invoice]
:authority: [site words 2].prod.svc.example:8443
content-type: application/grpc
user-agent: grpc-[site |go|java-netty|c++]/1.7[site below 6].0
te: trailers
grpc-accept-encoding: gzip
grpc-timeout: [site |[list digits 7]u|499[list digits 4]u|30S]
authorization: [site |Bearer [jwt]|Bearer [jwt]|||Bearer [site base64url 210]]
[site |traceparent: [traceparent]|grpc-trace-bin: AA[list base64 37]|traceparent: [traceparent]|\
  x-b3-traceid: [page hex 32]
x-b3-spanid: [list hex 16]
x-b3-sampled: 0]
x-tenant-id: [user words 1]-[user digits 4])";

constexpr std::string_view kGrpcResponse = R"(
:status: 200
content-type: application/grpc
[site |grpc-accept-encoding: identity, deflate, gzip|date: [now date 0]
server: envoy
x-envoy-upstream-service-time: [list bits 8]|x-request-id: [list uuid 4]]
--
[list |[done]|[done]|[done]|[done]|[done]|[done]|[done]|[done]|[done]|[done]|grpc-status: 5
grpc-message: [list words 1] [list digits 9] was not found]
endpoint-load-metrics-bin: [site ||[spell base64 36]])";

constexpr std::string_view kProxyRequest = R"(
:method: GET
:scheme: https
:authority: [user |www|www|www|m|shop|www|m].[domain]
:path: [list |[asset]|[call]|[call]]
[browser]
accept: [list |[accept]|application/json|application/json]
referer: https://www.[domain]/[page |[page words 1]/[page words 6]||search?q=[page query 4]]
[encodings]
cookie: [user |[analytics]; sid=[user hex 32]|[analytics]|[analytics]; auth=[jwt]||\
  [analytics]; cart=[page uuid 4]; consent=[user query 16]]
x-forwarded-for: [user |[ipv4]|[ipv4]|2001:db8:[user hex 4]:[user hex 3]::[user hex 2]]
x-forwarded-proto: https
x-client-country: [user |US|DE|US|GB|BR|IN|FR|JP|US|CA|NL]
via: 1.1 edge-[site below 40].[domain]
x-request-id: [list uuid 4]
[site |traceparent: 00-[list hex 32]-[list hex 16]-00|x-request-start: t=[now millis 0]])";

}  // namespace

const Phrases& traffic_phrases() {
  static const Phrases phrases{
      {"navigation", kNavigation},
      {"page-request", kPageRequest},
      {"first-party",
       "[spell |[list |[navigation]|[page-request]|[page-request]]|[page-request]|"
       "[page-request]|[page-request]|[page-request]]"},
      {"cdn-response", kCdnResponse},
      {"origin-response", kOriginResponse},
      {"domain", "[site words 2].example"},
      {"ipv4", "10.[user below 256].[user below 255].[user below 254]"},
      {"asset", R"([type |/static/js/[object words 2].[object hex 8].js|\
         /_app/chunks/[object digits 4]-[object hex 16].js|\
         /assets/[object words 2]-[object base64url 8].css|\
         /images/[object words 1]/[object words 5].jpg?w=[spell |320|640|1280]&q=75|\
         /media/[object hex 2]/[object hex 40].webp|/icons/[object words 2].svg|\
         /fonts/[object base64url 30].woff2|\
         /data/[object words 2].json?ref=[page query 4]&t=[now millis 0]])"},
      {"call", R"([type |/v2/[object words 1]/[object digits 7]/[list words 1]|\
         /v2/search?q=[list query 4]&limit=25|/v2/[spell words 1]/[object uuid 4]|\
         /v2/feed?cursor=[list base64url 44]&limit=50|/v2/me/[object |unread|settings|presence]|\
         /graphql?op=[object words 2]|/v2/events|/v2/[object words 1]/[object digits 7]])"},
      {"browser", R"([user |[hints]"Windows"
user-agent: Mozilla/5.0 (Windows NT 10.0; Win64; x64) [chrome] Safari/537.36|[hints]"macOS"
user-agent: Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) [chrome] Safari/537.36|[hints]"Android"
user-agent: Mozilla/5.0 (Linux; Android 10; K) [chrome] Mobile Safari/537.36|\
  user-agent: Mozilla/5.0 (X11; Linux x86_64; rv:[version].0) Gecko/20100101 Firefox/[version].0|\
  user-agent: Mozilla/5.0 (iPhone; CPU iPhone OS 18_[user below 7] like Mac OS X) \
  AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.[user below 7] Mobile/15E148 Safari/604.1])"},
      {"hints",
       R"(sec-ch-ua: "Chromium";v="[version]", "Not.A/Brand";v="24", "Example";v="[version]"
sec-ch-ua-mobile: [user |?0|?0|?1|?0|?1]
sec-ch-ua-platform: )"},
      {"chrome", "AppleWebKit/537.36 (KHTML, like Gecko) Chrome/[version].0.0.0"},
      {"version", "14[user below 3]"},
      {"accept", "[type |*/*|*/*|text/css,*/*;q=0.1|[images]|[images]|[images]|*/*|*/*]"},
      {"images", "image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8"},
      {"encodings", R"(accept-encoding: gzip, deflate, br[user |, zstd|, zstd|, zstd|, zstd|]
accept-language: [user |en-US,en;q=0.9|de-DE,de;q=0.9,en-US;q=0.8,en;q=0.7|en-US,en;q=0.9|\
  en-GB,en;q=0.9|pt-BR,pt;q=0.9,en;q=0.8|en-US,en;q=0.5|fr-FR,fr;q=0.9])"},
      {"analytics", R"(_ga=GA1.1.[user digits 9].17[user digits 8]; \
         _px=px.1.17[user digits 11].[user digits 17])"},
      {"jwt", R"(eyJhbGciOiJSUzI1NiIsInR5cCI6IkpXVCJ9.\
         eyJ[user |[user base64url 220]|[user base64url 460]].[user base64url 342])"},
      {"traceparent", "00-[page hex 32]-[list hex 16]-01"},
      {"content-type", R"([type |application/javascript|text/javascript; charset=utf-8|text/css|\
         image/jpeg|image/webp|image/svg+xml|font/woff2|application/json])"},
      {"json", "application/json; charset=utf-8"},
      {"etag", R"([site |"[object hex 32]"|W/"[object hex 8]-[object hex 4]"])"},
      {"forever", "public, max-age=31536000, immutable"},
      {"security", R"(strict-transport-security: max-age=31536000; includeSubDomains; preload
x-content-type-options: nosniff)"},
      {"policy", R"(default-src 'self'; script-src 'self' 'unsafe-inline' https://cdn.[domain] \
         https://*.[site words 3].example https://tags.[site words 1].example; style-src 'self' \
         'unsafe-inline' https://fonts.example; img-src 'self' data: blob: https://*.[domain] \
         https://[site words 4].example; font-src 'self' data: https://fonts.example; \
         connect-src 'self' https://api.[domain] wss://live.[domain] \
         https://[site hex 12].ingest.example; frame-src https://pay.example \
         https://video.example; frame-ancestors 'none'; object-src 'none'; base-uri 'self'; \
         form-action 'self'; upgrade-insecure-requests; report-uri https://csp.[domain]/report)"},
      {"nonce-policy", "script-src-elem 'nonce-[list base64 22]==' 'strict-dynamic'; [policy]"},
      {"ok", "[type |200|200|200|200|200|201|202|200]"},
      {"done", "grpc-status: 0"}};
  return phrases;
}

const std::vector<TrafficKind>& traffic_kinds() {
  static const std::vector<TrafficKind> kinds{
      {.name = "page requests",
       .pattern =
           "[site |[first-party]|[page-request]|[page-request]|[page-request]|[page-request]]",
       .connections = {1, 1, 1, 2, 2, 3, 4, 5, 7, 9, 12, 16, 24, 35, 60, 90, 180},
       .has_crumbs = true},
      {.name = "app requests",
       .pattern = kAppRequest,
       .connections = {2, 4, 9, 20, 45, 140},
       .objects = 512,
       .page_length = 10,
       .pause = 1500},
      {.name = "app requests, crumbs",
       .pattern = kAppRequest,
       .connections = {2, 4, 9, 20, 45, 140},
       .objects = 512,
       .page_length = 10,
       .pause = 1500,
       .has_crumbs = true},
      {.name = "CDN responses",
       .pattern = kCdnResponse,
       .connections = {1, 1, 2, 2, 3, 5, 8, 12, 20, 35, 60, 100, 250},
       .pause = 80},
      {.name = "origin responses",
       .pattern = kOriginResponse,
       .connections = {1, 2, 4, 8, 15, 30, 80, 180},
       .objects = 512,
       .pause = 1500},
      {.name = "API requests",
       .pattern = kApiRequest,
       .connections = {1, 1, 2, 5, 10, 25, 90, 250},
       .objects = 4096,
       .page_length = 4},
      {.name = "API responses",
       .pattern = kApiResponse,
       .connections = {1, 1, 2, 5, 10, 25, 90, 150, 300},
       .objects = 4096,
       .pause = 400},
      {.name = "gRPC requests",
       .pattern = kGrpcRequest,
       .connections = {1, 6, 30, 80, 120, 250},
       .users = 8,
       .page_length = 3,
       .pause = 20},
      {.name = "gRPC responses",
       .pattern = kGrpcResponse,
       .connections = {1, 6, 30, 80, 120, 250, 400},
       .pause = 20},
      {.name = "proxy requests",
       .pattern = kProxyRequest,
       .connections = {12, 100, 400},
       .users = 256,
       .objects = 1024,
       .pause = 10},
      {.name = "proxy responses",
       .pattern = "[type |[origin-response]|[cdn-response]|[origin-response]|[cdn-response]|"
                  "[cdn-response]|[origin-response]|[cdn-response]|[origin-response]]",
       .connections = {12, 100, 350},
       .objects = 1024,
       .pause = 10}};
  return kinds;
}

}  // namespace hpackcheck::benchmarks
