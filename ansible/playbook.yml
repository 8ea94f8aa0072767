# Takes bare Debian or Ubuntu machines to hosts that are ready for `purl-steward deploy`.
# See inventory.example.yml, and the defaults of each role.
- name: Make the machines fit for Ansible
  hosts: purl_hosts:purl_balancers
  become: true
  gather_facts: false
  tasks:
    - name: Install Python
      ansible.builtin.raw: >-
        /usr/bin/python3 -c 'import apt' 2>/dev/null ||
        { apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install --yes python3 python3-apt; }
      register: purl_python
      changed_when: "'Setting up' in purl_python.stdout"

- name: Set up the Apache hosts
  hosts: purl_hosts
  become: true
  # One at a time, so that the others answer while one restarts.
  serial: 1
  roles:
    - role: purl_host
    - role: purl_sync
      when: purl_sync_repository is defined

- name: Set up the load balancers
  hosts: purl_balancers
  become: true
  roles:
    - role: purl_balancer
