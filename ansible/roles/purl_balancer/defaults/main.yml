purl_balancer_http_port: 80
# Used where the hosts answer HTTPS, which is passed through to them.
purl_balancer_https_port: 443
