- name: Add the deploy user
  ansible.builtin.user:
    name: "{{ purl_user }}"
    system: true
    home: /var/lib/{{ purl_user }}
    shell: /bin/sh
    # No password matches this, and yet sshd does not take the account for locked.
    password: "*"

- name: Make its folders
  ansible.builtin.file:
    path: "{{ item.path }}"
    state: directory
    owner: "{{ purl_user }}"
    group: "{{ purl_user }}"
    mode: "{{ item.mode }}"
  loop:
    - { path: "/var/lib/{{ purl_user }}/.ssh", mode: "0700" }
    - { path: "{{ purl_dest }}", mode: "0755" }

- name: Authorise the deploy keys
  ansible.builtin.template:
    src: authorized_keys.j2
    dest: /var/lib/{{ purl_user }}/.ssh/authorized_keys
    owner: "{{ purl_user }}"
    mode: "0600"

- name: Install the program that loads a release's rules
  ansible.builtin.copy:
    src: purl-rules
    dest: /usr/local/sbin/purl-rules
    mode: "0755"

- name: Let the deploy user run it, and nothing else
  ansible.builtin.copy:
    content: |
      {{ purl_user }} ALL=(root) NOPASSWD: /usr/local/sbin/purl-rules test, /usr/local/sbin/purl-rules reload
    dest: /etc/sudoers.d/purl
    mode: "0440"
    validate: /usr/sbin/visudo -cf %s

- name: Tell deploys how to test, reload and ask this host
  ansible.builtin.template:
    src: host.json.j2
    dest: "{{ purl_dest }}/host.json"
    mode: "0644"
