# A reload with a broken configuration would stop the server.
- name: Test Apache's configuration
  ansible.builtin.command: apache2ctl configtest
  changed_when: false
  listen: Reload Apache

- name: Reload Apache gracefully
  ansible.builtin.service:
    name: apache2
    state: reloaded
  listen: Reload Apache
