all:
  vars:
    ansible_user: root # or a user who may sudo
    purl_domain: purl.example.org
    # The public keys that may deploy: the workflow's, and that of each operator who may have to roll back.
    purl_deploy_keys:
      - "{{ lookup('file', inventory_dir + '/purl-deploy.pub') }}"
  children:
    purl_hosts:
      hosts:
        a.example.org:
        b.example.org:
    # Leave this group out for a single host.
    purl_balancers:
      hosts:
        front.example.org:
