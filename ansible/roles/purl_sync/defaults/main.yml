# This role runs where purl_sync_repository is set, to owner/name.

# Empty for the default branch.
purl_sync_branch: ""
# The checks that must have passed. Empty: all of them, and at least one.
purl_sync_checks: []
purl_sync_target: htaccess
# GitHub allows 60 requests an hour without a token, and a run that finds a new commit makes two.
purl_sync_interval: 3min
# Such as GITHUB_TOKEN or GITHUB_API_URL.
purl_sync_environment: {}
# Node 20 or later, which you install: Debian 12 and Ubuntu 24.04 have only 18.
purl_sync_node: /usr/bin/node
# purl-steward's bundles, on the machine that runs Ansible.
purl_sync_bundles: "{{ playbook_dir }}/../dist"
