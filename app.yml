# The manifest of the GitHub App. docs/github.md says how to register it.
name: purl-steward
description: Reviews pull requests to a PURL repository, and knows who may approve them.
url: https://github.com/purl-steward/purl-steward
public: false

default_events:
  - check_run
  - check_suite
  - issue_comment
  - merge_group
  - pull_request
  - pull_request_review
  - push

default_permissions:
  # The check run and its annotations.
  checks: write
  # The files of base and head. Raise it to write only for auto_merge or merge_command.
  contents: read
  # To create the labels. GitHub also sends the comments on a pull request only to an app that may read issues.
  issues: write
  # Teams that are named as owners or admins.
  members: read
  # The event of a merge queue.
  merge_queues: read
  # Who has write access.
  metadata: read
  # The comment, suggestions, labels and review requests.
  pull_requests: write
  # The commit status that a repository requires.
  statuses: write
