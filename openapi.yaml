openapi: 3.1.0
info:
  description: Post a constraint problem as JSON, and get a checked answer.
  title: Arcwise
  version: '1'
paths:
  /v1/jobs:
    post:
      operationId: submitJob
      summary: Submit a problem
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: format
        description: The body is a file in this format, and not a request in JSON.
        schema:
          type: string
          enum:
          - fet
        required: false
      - in: query
        name: unknown
        description: With `skip`, a rule that is not understood is only a warning.
        schema:
          type: string
          enum:
          - refuse
          - skip
        required: false
      - in: query
        name: brief
        description: Leave out the solution and the rest of the result's bulk.
        schema:
          type: boolean
        required: false
      - in: query
        name: wait
        description: Seconds to wait for the job to end.
        schema:
          type: number
          minimum: 0.0
          maximum: 60.0
        required: false
      - in: query
        name: time_limit
        description: 'With `format`: as the key of a request.'
        schema:
          type: number
        required: false
      - in: query
        name: stall_limit
        description: 'With `format`: as the key of a request.'
        schema:
          type: number
        required: false
      - in: query
        name: threads
        description: 'With `format`: as the key of a request.'
        schema:
          type: integer
        required: false
      - in: query
        name: seed
        description: 'With `format`: as the key of a request.'
        schema:
          type: integer
        required: false
      - name: Idempotency-Key
        in: header
        description: Sending the same request again with this key gives the same job.
        schema:
          type: string
      responses:
        '200':
          description: It ended within `wait`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: It is stored.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '409':
          $ref: '#/components/responses/Error409'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/PlainRequest'
              - $ref: '#/components/schemas/TimetableRequest'
              - $ref: '#/components/schemas/RosterRequest'
              - $ref: '#/components/schemas/ScheduleRequest'
            example:
              variables:
                x:
                  min: 0
                  max: 9
                y:
                  min: 0
                  max: 9
              constraints:
              - x + y == 12
              - x < y
              objective:
                maximize: x * y
    get:
      operationId: listJobs
      summary: List jobs, newest first
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: status
        schema:
          type: string
          enum:
          - queued
          - running
          - completed
          - cancelled
          - failed
        required: false
      - in: query
        name: limit
        description: Jobs on a page. 50 by default.
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: The `next` of the page before.
        schema:
          type: string
          pattern: ^[0-9]{16}-[0-9a-f]{32}$
        required: false
      responses:
        '200':
          description: A page.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/jobs/{job_id}:
    get:
      operationId: readJob
      summary: Read a job, with its best solution so far
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: brief
        description: Leave out the solution and the rest of the result's bulk.
        schema:
          type: boolean
        required: false
      - in: query
        name: wait
        description: Seconds to wait for the job to end.
        schema:
          type: number
          minimum: 0.0
          maximum: 60.0
        required: false
      - name: If-None-Match
        in: header
        description: The `ETag` of an earlier answer.
        schema:
          type: string
      responses:
        '200':
          description: The job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '304':
          description: It has not changed.
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteJob
      summary: Stop and forget a job
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '204':
          description: Gone.
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/jobs/{job_id}/cancel:
    post:
      operationId: cancelJob
      summary: Stop a job and keep its best
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: brief
        description: Leave out the solution and the rest of the result's bulk.
        schema:
          type: boolean
        required: false
      responses:
        '200':
          description: The ended job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/jobs/{job_id}/check:
    post:
      operationId: checkJob
      summary: Score a job's solution, with changes
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The verdict.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckResult'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JobCheckRequest'
            example:
              set:
                x: 4
              suggest:
                variable:
                - y
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/jobs/{job_id}/request:
    get:
      operationId: readRequest
      summary: Read what was submitted
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The request.
          content:
            application/json:
              schema:
                type: object
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/jobs/{job_id}/events:
    get:
      operationId: followJob
      summary: Follow a job as server-sent events
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: brief
        description: Leave out the solution and the rest of the result's bulk.
        schema:
          type: boolean
        required: false
      - in: query
        name: token
        description: Stands in for the API key, for this job's events only.
        schema:
          type: string
        required: false
      - name: Last-Event-ID
        in: header
        description: Resume after this event.
        schema:
          type: string
      responses:
        '200':
          description: Events. The schema is that of each.
          content:
            text/event-stream:
              schema:
                $ref: '#/components/schemas/Event'
        '204':
          description: The job has ended, and `Last-Event-ID` was its last event.
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/jobs/{job_id}/events/token:
    post:
      operationId: issueEventsToken
      summary: Let a browser follow a job without the key
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The token.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventsToken'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/templates:
    get:
      operationId: listTemplates
      summary: List the templates
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: Each, with the JSON Schema of its `data`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TemplateList'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/templates/timetable/expand:
    post:
      operationId: expandTimetable
      summary: Write a timetable as a plain problem
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The same request, as a plain problem.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlainRequest'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TimetableRequest'
            example:
              template: timetable
              data:
                days:
                - Mon
                - Tue
                periods: 3
                lessons:
                - id: maths
                  teachers:
                  - t1
                  count: 2
  /v1/templates/roster/expand:
    post:
      operationId: expandRoster
      summary: Write a roster as a plain problem
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The same request, as a plain problem.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlainRequest'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RosterRequest'
            example:
              template: roster
              data:
                people:
                - n1
                shifts:
                - id: s1
                  start: 2027-01-04T06:00
                  end: 2027-01-04T14:00
  /v1/templates/schedule/expand:
    post:
      operationId: expandSchedule
      summary: Write a schedule as a plain problem
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The same request, as a plain problem.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlainRequest'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScheduleRequest'
            example:
              template: schedule
              data:
                tasks:
                - id: cut
                  duration: 3
                - id: weld
                  duration: 2
                  after:
                  - cut
  /v1/jobs/{job_id}/export:
    get:
      operationId: exportJob
      summary: Download a template's solution
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: format
        description: CSV by default. `ics`, `ical` and `icalendar` are one.
        schema:
          type: string
          enum:
          - csv
          - ics
          - ical
          - icalendar
          - fet
        required: false
      - in: query
        name: teacher
        description: 'Of a timetable: only this teacher''s meetings.'
        schema:
          type: string
        required: false
      - in: query
        name: group
        description: 'Of a timetable: only the meetings that some of this group''s pupils attend.'
        schema:
          type: string
        required: false
      - in: query
        name: room
        description: 'Of a timetable: only the meetings in this room.'
        schema:
          type: string
        required: false
      - in: query
        name: person
        description: 'Of a roster: only this person''s shifts.'
        schema:
          type: string
        required: false
      - in: query
        name: machine
        description: 'Of a schedule: only the tasks on this machine.'
        schema:
          type: string
        required: false
      - in: query
        name: job
        description: 'Of a schedule: only this job''s tasks.'
        schema:
          type: string
        required: false
      - in: query
        name: resource
        description: 'Of a schedule: only the tasks that use this resource.'
        schema:
          type: string
        required: false
      responses:
        '200':
          description: The rows.
          content:
            text/csv:
              schema:
                type: string
            text/calendar:
              schema:
                type: string
            application/xml:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/import:
    post:
      operationId: importFile
      summary: Turn another program's file into a request
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: format
        description: The format of the body.
        schema:
          type: string
          enum:
          - fet
        required: true
      - in: query
        name: unknown
        description: With `skip`, a rule that is not understood is only a warning.
        schema:
          type: string
          enum:
          - refuse
          - skip
        required: false
      responses:
        '200':
          description: The request, and what was left out.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Imported'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
  /v1/check:
    post:
      operationId: check
      summary: Score an assignment
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The verdict.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckResult'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/PlainCheckRequest'
              - $ref: '#/components/schemas/TimetableCheckRequest'
              - $ref: '#/components/schemas/RosterCheckRequest'
              - $ref: '#/components/schemas/ScheduleCheckRequest'
            example:
              variables:
                x:
                  min: 0
                  max: 9
                y:
                  min: 0
                  max: 9
              constraints:
              - x + y == 12
              - x < y
              solution:
                x: 7
                y: 5
  /v1/solvers:
    get:
      operationId: listSolvers
      summary: List the solvers
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: Each, with its settings.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SolverList'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /healthz:
    get:
      operationId: alive
      summary: Is the API alive?
      tags:
      - Operations
      responses:
        '200':
          description: Yes.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
  /readyz:
    get:
      operationId: ready
      summary: Are the store and a worker there?
      tags:
      - Operations
      responses:
        '200':
          description: Yes.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          $ref: '#/components/responses/Error503'
  /metrics:
    get:
      operationId: metrics
      summary: Metrics
      tags:
      - Operations
      responses:
        '200':
          description: In Prometheus's format.
          content:
            text/plain:
              schema:
                type: string
        '503':
          $ref: '#/components/responses/Error503'
components:
  schemas:
    Fault:
      type: object
      properties:
        pointer:
          type: string
          description: A JSON Pointer into the request; empty for the whole of it.
        detail:
          type: string
        column:
          type: integer
          description: The place within an expression, from 1.
        at:
          type: object
          description: The values of the loop variables.
          additionalProperties: {}
      required:
      - detail
      - pointer
      additionalProperties: false
    Error:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
      required:
      - detail
      - errors
      - status
      - title
      - type
      additionalProperties: false
    Variable:
      type: object
      properties:
        values:
          description: The values that it may take.
          anyOf:
          - type: array
            items: {}
          - type: string
        type:
          type:
          - string
          - 'null'
          enum:
          - integer
          - boolean
          - real
          - null
        min:
          description: The least value, included.
          anyOf:
          - type: number
          - type: string
          - type: 'null'
        max:
          description: The greatest value, included.
          anyOf:
          - type: number
          - type: string
          - type: 'null'
        max_is_assumed:
          type: boolean
          description: '`max` only limits the search, so that no proof may rest on it.'
        shape:
          type:
          - array
          - 'null'
          description: Makes an array of variables with these dimensions.
          items:
            anyOf:
            - type: number
            - type: string
        for:
          type:
          - string
          - 'null'
          description: Makes one variable for each binding of these comprehension clauses.
        key:
          type:
          - string
          - 'null'
          description: The loop variables that index the family; all of them by default.
        default:
          description: What a key that `for` leaves out reads as.
      additionalProperties: false
    Definition:
      type: object
      properties:
        expr:
          type: string
        for:
          type:
          - string
          - 'null'
          description: Makes one definition for each binding of these comprehension clauses.
        key:
          type:
          - string
          - 'null'
          description: The loop variables that index the family; all of them by default.
      required:
      - expr
      additionalProperties: false
    Figure:
      type: object
      properties:
        actual:
          description: What is measured. The constraint's expression may read it as `actual`.
          anyOf:
          - type: number
          - type: string
        limit:
          anyOf:
          - type: number
          - type: string
        message:
          type:
          - string
          - 'null'
          description: For violations, with `{actual}`, `{limit}` and `{excess}` filled in too.
      required:
      - actual
      - limit
      additionalProperties: false
    Constraint:
      type: object
      properties:
        expr:
          type: string
          description: A condition that must hold.
        cost:
          type: string
          description: An amount to keep low. It costs amount times weight.
        scope:
          type: array
          description: 'The columns of `allowed` or `forbidden`: variables or expressions.'
          items:
            type: string
        allowed:
          description: The tuples that `scope` may take.
          anyOf:
          - type: array
            items: {}
          - type: string
        forbidden:
          description: The tuples that `scope` may not take.
          anyOf:
          - type: array
            items: {}
          - type: string
        name:
          type:
          - string
          - 'null'
          description: What results call this constraint.
        for:
          type:
          - string
          - 'null'
          description: Makes one instance for each binding of these comprehension clauses.
        weight:
          description: 'Makes it soft: the cost of breaking it. Null keeps it hard.'
          anyOf:
          - type: number
          - type: string
          - type: 'null'
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        message:
          type:
          - string
          - 'null'
          description: Returned with each violation, with `{loop variables}` filled in.
        figure:
          description: Gives each violation its `actual` and `limit`.
          anyOf:
          - $ref: '#/components/schemas/Figure'
          - type: 'null'
        names:
          type: object
          description: For a loop variable, the list in `data` whose records' `name` messages show.
          additionalProperties:
            type: string
        origin:
          type:
          - string
          - 'null'
          description: 'What results give as its `pointer`: for generated constraints.'
      additionalProperties: false
    Objective:
      type: object
      properties:
        minimize:
          type: string
        maximize:
          type: string
      additionalProperties: false
    AutoSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - auto
      required:
      - name
      additionalProperties: false
    BacktrackingSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - backtracking
        inference:
          type: string
          default: mac
          enum:
          - mac
          - forward_checking
          - none
          - path
          description: 'What follows each decision: arc consistency, forward checking, nothing, or path consistency.'
        variable_order:
          type: string
          default: dom_wdeg
          enum:
          - dom_wdeg
          - mrv
          - mrv_degree
          - static
          description: 'Which variable is next: fewest values for its failures so far, fewest values, the same with ties to
            the most constrained, or as declared.'
        value_order:
          type: string
          default: static
          enum:
          - static
          - lcv
          - random
          description: 'Which value is first: the least, the one that rules out the fewest others, or any.'
        branching:
          type: string
          default: value
          enum:
          - value
          - split
          description: Whether a decision picks a value or half of a domain.
        restarts:
          type:
          - boolean
          - 'null'
          default: null
          description: Whether to start afresh now and then. By default, only with dom_wdeg under mac or path, and no trace.
        trace:
          type: boolean
          default: false
          description: Whether to return the first steps of the search.
      required:
      - name
      additionalProperties: false
    Ac3Settings:
      type: object
      properties:
        name:
          type: string
          enum:
          - ac3
        consistency:
          default: arc
          description: The consistency to enforce. An integer k means strong k-consistency.
          anyOf:
          - type: string
            enum:
            - arc
            - node
            - path
          - type: integer
            minimum: 1
        trace:
          type: boolean
          default: false
          description: 'Return the first steps: what was revised, and which values it removed.'
      required:
      - name
      additionalProperties: false
    GenerateAndTestSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - generate_and_test
      required:
      - name
      additionalProperties: false
    TreeSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - tree
      required:
      - name
      additionalProperties: false
    CutsetSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - cutset
      required:
      - name
      additionalProperties: false
    TreeDecompositionSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - tree_decomposition
        ordering:
          type: string
          default: min_fill
          enum:
          - min_fill
          - min_degree
          - static
          description: 'Which variable is eliminated next: the one that adds the fewest edges, the one with the fewest neighbours,
            or the first declared.'
      required:
      - name
      additionalProperties: false
    VariableEliminationSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - variable_elimination
        ordering:
          type: string
          default: min_fill
          enum:
          - min_fill
          - min_degree
          - static
          description: 'Which variable is eliminated next: the one that adds the fewest edges, the one with the fewest neighbours,
            or the first declared.'
      required:
      - name
      additionalProperties: false
    PenaltySettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - penalty
        method:
          type: string
          default: augmented_lagrangian
          enum:
          - augmented_lagrangian
          - exact
          - quadratic
          description: 'What is added to the objective: k times the violations (exact), k times their squares (quadratic),
            or the squares and a multiplier for each constraint (augmented_lagrangian).'
        k:
          type:
          - number
          - 'null'
          default: null
          minimum: 1.0e-12
          maximum: 1000000000000000.0
          description: The first penalty, on the constraints as written. Null starts at 10, and rescales a badly scaled model.
        growth:
          type: number
          default: 10.0
          minimum: 1.0
          maximum: 1000000.0
          description: What k is multiplied by between rounds. 1 keeps the one k.
        tolerance:
          type: number
          default: 1.0e-06
          maximum: 1.0
          description: By how much a solution may miss a comparison of reals.
          exclusiveMinimum: 0.0
        starts:
          type:
          - integer
          - 'null'
          default: null
          minimum: 1
          maximum: 1000000
          description: How many points to descend from. Null chooses by the model's size.
        trace:
          type: boolean
          default: false
          description: Return each round's k, point, objective and violation.
      required:
      - name
      additionalProperties: false
    LinearSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - linear
      required:
      - name
      additionalProperties: false
    MinConflictsSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - min_conflicts
        max_steps:
          type:
          - integer
          - 'null'
          default: null
          minimum: 0
          maximum: 9007199254740992
          description: Steps after which each thread stops. With it, a seed gives one result.
        initial:
          type: string
          default: greedy
          enum:
          - greedy
          - random
          description: How the variables that `start` leaves out begin.
        walk_probability:
          type: number
          default: 0.002
          minimum: 0.0
          maximum: 1.0
          description: The share of steps that take a random value.
        restart_after:
          type:
          - integer
          - 'null'
          default: null
          minimum: 1
          maximum: 9007199254740992
          description: Steps after which the search begins afresh. By default it never does.
      required:
      - name
      additionalProperties: false
    GreedyDescentSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - greedy_descent
        max_steps:
          type:
          - integer
          - 'null'
          default: null
          minimum: 0
          maximum: 9007199254740992
          description: Steps after which each thread stops. With it, a seed gives one result.
        select:
          type: string
          default: best_pair
          enum:
          - best_pair
          - most_conflicted
          - any_conflicted
          - random_variable
          - random_move
          description: How a step picks its variable and value.
        initial:
          type: string
          default: greedy
          enum:
          - greedy
          - random
          description: How the variables that `start` leaves out begin.
        walk_probability:
          type: number
          default: 0.02
          minimum: 0.0
          maximum: 1.0
          description: The share of steps that take a random value.
        restart_after:
          type:
          - integer
          - 'null'
          default: null
          minimum: 1
          maximum: 9007199254740992
          description: Steps after which the search begins afresh. By default it never does.
        population:
          type: integer
          default: 1
          minimum: 1
          maximum: 1000
          description: How many independent searches take turns.
      required:
      - name
      additionalProperties: false
    AnnealingSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - annealing
        max_steps:
          type:
          - integer
          - 'null'
          default: null
          minimum: 0
          maximum: 9007199254740992
          description: Steps after which each thread stops. With it, a seed gives one result.
        start_temperature:
          type:
          - number
          - 'null'
          default: null
          minimum: 1.0e-15
          maximum: 1.0e+18
          description: In units of cost. By default, set from the costs of sampled moves.
        end_temperature:
          type:
          - number
          - 'null'
          default: null
          minimum: 1.0e-15
          maximum: 1.0e+18
          description: In units of cost. By default, a share of the smallest cost of a sampled move.
        cooling:
          type: string
          default: geometric
          enum:
          - geometric
          - linear
          description: How the temperature falls from start to end.
        longest_cooling:
          type:
          - number
          - 'null'
          default: null
          description: Seconds. With it, coolings follow one another, and grow fourfold up to this length.
          exclusiveMinimum: 0.0
      required:
      - name
      additionalProperties: false
    TabuSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - tabu
        max_steps:
          type:
          - integer
          - 'null'
          default: null
          minimum: 0
          maximum: 9007199254740992
          description: Steps after which each thread stops. With it, a seed gives one result.
        tenure:
          type:
          - integer
          - 'null'
          default: null
          minimum: 0
          maximum: 1000000
          description: Steps for which a variable may not return to a value. By default it varies with the conflicts.
        aspiration:
          type: boolean
          default: true
          description: Whether a tabu move is allowed when it leads to the best assignment yet.
      required:
      - name
      additionalProperties: false
    BeamSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - beam
        max_steps:
          type:
          - integer
          - 'null'
          default: null
          minimum: 0
          maximum: 9007199254740992
          description: Steps after which each thread stops. With it, a seed gives one result.
        width:
          type: integer
          default: 8
          minimum: 1
          maximum: 1000
          description: How many assignments are kept.
        stochastic:
          type: boolean
          default: false
          description: Whether successors are drawn, the better more often, or the best are kept.
      required:
      - name
      additionalProperties: false
    GeneticSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - genetic
        max_steps:
          type:
          - integer
          - 'null'
          default: null
          minimum: 0
          maximum: 9007199254740992
          description: Steps after which each thread stops. With it, a seed gives one result.
        population:
          type: integer
          default: 20
          minimum: 2
          maximum: 1000
          description: How many assignments breed.
        crossover:
          type: string
          default: two_point
          enum:
          - two_point
          - one_point
          - uniform
          description: How a child mixes its parents.
        mutation:
          type:
          - number
          - 'null'
          default: null
          minimum: 0.0
          maximum: 1.0
          description: The chance that a child's variable is drawn afresh. By default, one in a child.
        repair_steps:
          type: integer
          default: 200
          minimum: 0
          maximum: 1000000
          description: Steps of min-conflicts that each child takes before it is judged.
      required:
      - name
      additionalProperties: false
    CpSatSettings:
      type: object
      properties:
        name:
          type: string
          enum:
          - cp_sat
      required:
      - name
      additionalProperties: false
    Waiver:
      type: object
      properties:
        constraint:
          type: string
          description: The constraint's name, or its pointer.
        at:
          type: object
          description: Values of some or all of its loop variables. Without any, every instance is left out.
          additionalProperties: {}
      required:
      - constraint
      additionalProperties: false
    Rows:
      type: object
      properties:
        for:
          type: string
          description: Makes one row for each binding of these clauses.
        columns:
          type: object
          minLength: 1
          description: Each column's expression.
          additionalProperties:
            type: string
      required:
      - columns
      - for
      additionalProperties: false
    Webhook:
      type: object
      properties:
        url:
          type: string
          maxLength: 2000
          description: Its host must be one the service lists.
      required:
      - url
      additionalProperties: false
    Source:
      type: object
      properties:
        format:
          type: string
          enum:
          - fet
        file:
          type: string
          description: Its bytes, gzipped, in base64.
        warnings:
          type: array
          description: What the import left out. Every result repeats them.
          items:
            type: string
      required:
      - file
      - format
      additionalProperties: false
    PlainRequest:
      type: object
      properties:
        data:
          type: object
          description: Your own records and numbers, which expressions read by name.
          additionalProperties: {}
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label for lists.
        solver:
          description: A solver's name, or an object of its name and settings. `auto` by default.
          anyOf:
          - type: string
            enum:
            - auto
            - backtracking
            - ac3
            - generate_and_test
            - tree
            - cutset
            - tree_decomposition
            - variable_elimination
            - penalty
            - linear
            - min_conflicts
            - greedy_descent
            - annealing
            - tabu
            - beam
            - genetic
            - cp_sat
          - $ref: '#/components/schemas/AutoSettings'
          - $ref: '#/components/schemas/BacktrackingSettings'
          - $ref: '#/components/schemas/Ac3Settings'
          - $ref: '#/components/schemas/GenerateAndTestSettings'
          - $ref: '#/components/schemas/TreeSettings'
          - $ref: '#/components/schemas/CutsetSettings'
          - $ref: '#/components/schemas/TreeDecompositionSettings'
          - $ref: '#/components/schemas/VariableEliminationSettings'
          - $ref: '#/components/schemas/PenaltySettings'
          - $ref: '#/components/schemas/LinearSettings'
          - $ref: '#/components/schemas/MinConflictsSettings'
          - $ref: '#/components/schemas/GreedyDescentSettings'
          - $ref: '#/components/schemas/AnnealingSettings'
          - $ref: '#/components/schemas/TabuSettings'
          - $ref: '#/components/schemas/BeamSettings'
          - $ref: '#/components/schemas/GeneticSettings'
          - $ref: '#/components/schemas/CpSatSettings'
        time_limit:
          type: number
          description: Seconds, building the model included. 30 by default.
          exclusiveMinimum: 0.0
        stall_limit:
          type:
          - number
          - 'null'
          description: Stop after so many seconds without progress.
          exclusiveMinimum: 0.0
        gap:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: 'Stop this near the bound: 0.01 is 1%.'
        seed:
          type: integer
          minimum: 0
          description: Seeds every random choice. 0 by default.
        threads:
          type: integer
          minimum: 1
          description: Cores to use, up to the worker's cap. By default 1, or for `auto` and `cp_sat` all that are spare.
        solutions:
          description: How many solutions to find. 1 by default.
          anyOf:
          - type: integer
            minimum: 1
          - type: string
            enum:
            - all
        keep:
          type: integer
          minimum: 0
          maximum: 10000
          description: How many of them to return.
        preprocess:
          type: string
          enum:
          - auto
          - none
          - node
          - ac3
          - path
          description: Consistency to enforce before the search.
        start:
          type:
          - object
          - 'null'
          description: Values to begin from, shaped as a solution.
          additionalProperties: {}
        pin:
          type:
          - object
          - 'null'
          description: Values that must stay, shaped as a solution.
          additionalProperties: {}
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              type: number
              minimum: 0.0
          - type: 'null'
        change_priority:
          type: integer
          minimum: 0
          description: The priority of `change_cost`. 0 by default.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        relax:
          type: boolean
          description: Without a solution, find the assignment that breaks the fewest hard instances.
        conflict_time_limit:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Seconds for shrinking a conflict. 0 leaves it as it is.
        output:
          type: array
          description: Names from `define` whose values are returned.
          items:
            type: string
        rows:
          description: A plain model's plan as a flat list, which can be exported.
          anyOf:
          - $ref: '#/components/schemas/Rows'
          - type: 'null'
        webhook:
          description: Called when the job ends.
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
        source:
          description: The file that the job was made from, which an export writes back.
          $ref: '#/components/schemas/Source'
        template:
          not: {}
          enum:
          - null
          description: Left out.
      required:
      - variables
      additionalProperties: false
    TimetableWindow:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        times:
          type: array
          description: Each is written "Mon:3", "Mon" or "*:3".
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
      required:
      - id
      - times
      additionalProperties: false
    TimetableLesson:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        subject:
          description: What it teaches.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        teachers:
          type: array
          description: All of them attend.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        groups:
          type: array
          description: All of them attend.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        count:
          type: integer
          minimum: 0
          maximum: 2000
          description: How many meetings it has. 1 by default.
        length:
          description: The periods of every meeting, or of each. 1 by default.
          anyOf:
          - type: integer
            minimum: 1
            maximum: 100
          - type: array
            items:
              type: integer
              minimum: 1
              maximum: 100
        size:
          type:
          - integer
          - 'null'
          minimum: 0
          description: The seats that it needs. The sum of its groups' by default.
        rooms:
          type:
          - array
          - 'null'
          description: The rooms to choose from. All by default; [] needs none.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        needs:
          type: array
          description: Tags that its room must have.
          items:
            type: string
        room_optional:
          type: boolean
          description: Its meetings may be held without a room.
      required:
      - id
      additionalProperties: false
    TimetableSubject:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
      required:
      - id
      additionalProperties: false
    TimetableTeacher:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        unavailable:
          type: array
          description: When they cannot teach. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
      required:
      - id
      additionalProperties: false
    TimetableGroup:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        unavailable:
          type: array
          description: When its pupils cannot be taught. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag of a
            window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        size:
          type: integer
          minimum: 0
          maximum: 1000000000
          description: How many seats it needs. 0 by default.
        splits:
          type: array
          description: Ways to divide it into groups. Only parts of the same split may meet at once.
          items:
            type: array
            minItems: 1
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
      required:
      - id
      additionalProperties: false
    TimetableRoom:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        unavailable:
          type: array
          description: When it cannot be used. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        capacity:
          type:
          - integer
          - 'null'
          minimum: 0
          description: Its seats. Any number by default.
        building:
          description: The building that it is in.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        takes:
          type: array
          maxItems: 100
          description: 'Makes it stand for several rooms: a meeting in it takes one room of each list.'
          items:
            type: array
            minItems: 1
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
      required:
      - id
      additionalProperties: false
    TimetableClashExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        rooms:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableClashRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - clash
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        rooms:
          description: Selects rooms. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableClashExcept'
      required:
      - rule
      additionalProperties: false
    TimetablePlacedExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetablePlacedRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - placed
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetablePlacedExcept'
      required:
      - rule
      additionalProperties: false
    TimetableAvoidExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableAvoidRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        times:
          type: array
          description: The times. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        rooms:
          description: The rooms' ids or tags.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        starts:
          type: boolean
          description: Counts each meeting once, by where it starts, and not its periods.
        rule:
          type: string
          enum:
          - avoid
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableAvoidExcept'
      required:
      - rule
      additionalProperties: false
    TimetableOnlyExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableOnlyRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        times:
          type: array
          description: The times. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        rooms:
          description: The rooms' ids or tags.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        starts:
          type: boolean
          description: Counts each meeting once, by where it starts, and not its periods.
        rule:
          type: string
          enum:
          - only
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableOnlyExcept'
      required:
      - rule
      additionalProperties: false
    TimetableSpreadExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableSpreadRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        apart:
          type: integer
          minimum: 1
          description: The least distance in days. 1 by default.
        unit:
          description: 'What counts as a day: a tag of windows that do not overlap.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - spread
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableSpreadExcept'
      required:
      - rule
      additionalProperties: false
    TimetableAdjacentExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableAdjacentRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        unit:
          description: 'What counts as a day: a tag of windows that do not overlap.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - adjacent
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableAdjacentExcept'
      required:
      - rule
      additionalProperties: false
    TimetableDistanceExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableDistanceRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The least.
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most.
        unit:
          description: '"day", which is the default, a tag of windows, or "period" for those between two meetings of one day.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - distance
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableDistanceExcept'
      required:
      - rule
      additionalProperties: false
    TimetableSameRoomExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableSameRoomRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        if_adjacent:
          type: boolean
          description: Counts the pairs of meetings that follow one another at once in different rooms.
        rule:
          type: string
          enum:
          - same_room
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableSameRoomExcept'
      required:
      - rule
      additionalProperties: false
    TimetableTogetherRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        lessons:
          type: array
          minItems: 2
          description: Ids in order, of equal count. Neighbours are compared, kth meeting with kth.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        sets:
          type: array
          description: Several such lists, in place of one.
          items:
            type: array
            minItems: 2
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        same:
          description: 'What they share: "time", which is the default, "day", "period" of the day, or a tag of windows.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - together
      required:
      - rule
      additionalProperties: false
    TimetableConsecutiveRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        lessons:
          type: array
          minItems: 2
          description: Ids in order, of equal count. Neighbours are compared, kth meeting with kth.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        sets:
          type: array
          description: Several such lists, in place of one.
          items:
            type: array
            minItems: 2
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        over_breaks:
          type: boolean
          description: Breaks and closed periods may lie between them.
        any_order:
          type: boolean
          description: They form one block, in any order.
        rule:
          type: string
          enum:
          - consecutive
      required:
      - rule
      additionalProperties: false
    TimetableOrderedRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        lessons:
          type: array
          minItems: 2
          description: Ids in order, of equal count. Neighbours are compared, kth meeting with kth.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        sets:
          type: array
          description: Several such lists, in place of one.
          items:
            type: array
            minItems: 2
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        if_same_day:
          type: boolean
          description: Only meetings on one day are compared.
        rule:
          type: string
          enum:
          - ordered
      required:
      - rule
      additionalProperties: false
    TimetableLoadExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableLoadRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The least.
        times:
          type: array
          description: The times that count. All by default. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag
            of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        per:
          description: '"period", "day", "week" or a tag of windows. "day" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        allow_empty:
          type: boolean
          description: '"min" does not bind where there is no meeting at all. True by default.'
        rule:
          type: string
          enum:
          - load
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableLoadExcept'
      required:
      - rule
      additionalProperties: false
    TimetableMeetingsExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        rooms:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableMeetingsRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The least.
        times:
          type: array
          description: The times that count. All by default. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag
            of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        per:
          description: '"period", "day", "week" or a tag of windows. "day" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        allow_empty:
          type: boolean
          description: '"min" does not bind where there is no meeting at all. False by default.'
        rule:
          type: string
          enum:
          - meetings
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        rooms:
          description: Selects rooms. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableMeetingsExcept'
      required:
      - rule
      additionalProperties: false
    TimetableDaysExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableDaysRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The least.
        times:
          type: array
          description: The times that count. All by default. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag
            of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        per:
          description: '"period", "day", "week" or a tag of windows. "week" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        unit:
          description: 'What counts as a day: a tag of windows that do not overlap.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - days
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableDaysExcept'
      required:
      - rule
      additionalProperties: false
    TimetableSplitDaysExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableSplitDaysRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most. 0 by default.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        side:
          type: array
          description: One side of the split, such as the mornings. Each is written "Mon:3", "Mon" or "*:3", or is the id
            or tag of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        times:
          type: array
          description: The times that count. All by default. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag
            of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        per:
          description: '"period", "day", "week" or a tag of windows. "week" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        unit:
          description: 'What counts as a day: a tag of windows that do not overlap.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - split_days
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableSplitDaysExcept'
      required:
      - rule
      - side
      additionalProperties: false
    TimetableVarietyExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableVarietyRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The least.
        of:
          description: What is counted. Of a list of lessons' tags or ids, those that occur.
          anyOf:
          - type: string
            enum:
            - rooms
            - buildings
            - subjects
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        times:
          type: array
          description: The times that count. All by default. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag
            of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        per:
          description: '"period", "day", "week" or a tag of windows. "week" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - variety
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableVarietyExcept'
      required:
      - of
      - rule
      additionalProperties: false
    TimetableRunExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableRunRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The longest stretch.
        unit:
          description: 'What is counted in a row: "period", which is the default, "day" or a tag of windows.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        flat:
          type: boolean
          description: Each stretch that is too long costs the weight once.
        rule:
          type: string
          enum:
          - run
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableRunExcept'
      required:
      - max
      - rule
      additionalProperties: false
    TimetableGapsExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableGapsRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most. 0 by default.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        per:
          description: '"period", "day", "week" or a tag of windows. "week" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        unit:
          description: 'What counts as a day: a tag of windows that do not overlap.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        from_first:
          type: boolean
          description: Free periods before the day's first meeting count too.
        rule:
          type: string
          enum:
          - gaps
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableGapsExcept'
      required:
      - rule
      additionalProperties: false
    TimetableLateStartsExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableLateStartsRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most. 0 by default.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        by:
          type: integer
          minimum: 1
          maximum: 1000000
          description: A day counts if it starts at least so many periods late. 1 by default.
        per:
          description: '"period", "day", "week" or a tag of windows. "week" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        unit:
          description: 'What counts as a day: a tag of windows that do not overlap.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - late_starts
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableLateStartsExcept'
      required:
      - rule
      additionalProperties: false
    TimetableSpanExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableSpanRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The longest.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        per:
          description: '"period", "day", "week" or a tag of windows. "day" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - span
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableSpanExcept'
      required:
      - max
      - rule
      additionalProperties: false
    TimetableRestExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableRestRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The free periods at the end of one day and the start of the next, together.
        per:
          description: '"period", "day", "week" or a tag of windows. "week" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        cyclic:
          type: boolean
          description: The first day also follows the last.
        rule:
          type: string
          enum:
          - rest
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableRestExcept'
      required:
      - min
      - rule
      additionalProperties: false
    TimetableBeginsDayExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableBeginsDayRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - begins_day
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableBeginsDayExcept'
      required:
      - rule
      additionalProperties: false
    TimetableEndsDayExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableEndsDayRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - ends_day
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableEndsDayExcept'
      required:
      - rule
      additionalProperties: false
    TimetableChangesExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableChangesRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        max:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The most. 0 by default.
        allowance:
          type: integer
          minimum: 0
          maximum: 1000000
          description: So much excess over "max" is free, in all, for each teacher, pupil or set.
        flat:
          type: boolean
          description: Each breach costs the weight once, however large it is.
        of:
          type: string
          enum:
          - rooms
          - buildings
          description: What changes.
        per:
          description: '"period", "day", "week" or a tag of windows. "week" by default.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        unit:
          description: 'What counts as a day: a tag of windows that do not overlap.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        rule:
          type: string
          enum:
          - changes
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableChangesExcept'
      required:
      - of
      - rule
      additionalProperties: false
    TimetableTravelExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableTravelRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        between:
          type: string
          enum:
          - rooms
          - buildings
          description: What changes.
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The periods that a change takes.
        rule:
          type: string
          enum:
          - travel
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableTravelExcept'
      required:
      - between
      - min
      - rule
      additionalProperties: false
    TimetableSeparateExcept:
      type: object
      properties:
        lessons:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    TimetableSeparateRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        pooled:
          type: boolean
          description: Measures all the selected lessons as one set.
        sets:
          type: array
          description: Lists of lessons' ids and tags. Each is measured as one set.
          items:
            type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        first:
          description: The lessons after which there must be a pause.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        then:
          description: The lessons that must wait.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        min:
          type: integer
          minimum: 0
          maximum: 1000000
          description: The periods between them, free or not.
        rule:
          type: string
          enum:
          - separate
        lessons:
          description: Selects lessons. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        subjects:
          description: Selects subjects. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        teachers:
          description: Selects teachers. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        groups:
          description: Selects groups. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/TimetableSeparateExcept'
      required:
      - first
      - min
      - rule
      - then
      additionalProperties: false
    TimetableData:
      type: object
      properties:
        fields:
          type: object
          description: Tables of your own, which your constraints read as `fields`.
          additionalProperties: {}
        tags:
          type: array
          description: Tags that rules may name although no record has them.
          items:
            type: string
        days:
          type: array
          minItems: 1
          description: Their ids, in order.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        periods:
          type: integer
          minimum: 1
          maximum: 100
          description: How many a day. They are numbered from 1.
        breaks:
          type: array
          description: Periods followed by a break, which no meeting spans.
          items:
            type: integer
            minimum: 1
        closed:
          type: array
          description: Times that are never used. Each is written "Mon:3", "Mon" or "*:3", or is the id or tag of a window.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
        windows:
          type: array
          maxItems: 5000
          description: Named sets of times, such as half-days or terms.
          items:
            anyOf:
            - $ref: '#/components/schemas/TimetableWindow'
        clock:
          type:
          - array
          - 'null'
          description: Each period's start and end, as ["08:00", "08:45"]. Only for calendars.
          items:
            type: array
            minItems: 2
            maxItems: 2
            items:
              type: string
        first_day:
          type:
          - string
          - 'null'
          format: date
          description: The first day's date, which the others follow. Only for calendars.
        lessons:
          type: array
          description: What is to be placed.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/TimetableLesson'
        subjects:
          type: array
          maxItems: 5000
          description: Left out, they come from the lessons.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/TimetableSubject'
        teachers:
          type: array
          maxItems: 5000
          description: Left out, they come from the lessons.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/TimetableTeacher'
        groups:
          type: array
          maxItems: 5000
          description: Left out, they come from the lessons.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/TimetableGroup'
        rooms:
          type: array
          maxItems: 5000
          description: Without any, no lesson needs one.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/TimetableRoom'
        rules:
          type: array
          description: Every rule applies, and none overrides another.
          items:
            anyOf:
            - $ref: '#/components/schemas/TimetableClashRule'
            - $ref: '#/components/schemas/TimetablePlacedRule'
            - $ref: '#/components/schemas/TimetableAvoidRule'
            - $ref: '#/components/schemas/TimetableOnlyRule'
            - $ref: '#/components/schemas/TimetableSpreadRule'
            - $ref: '#/components/schemas/TimetableAdjacentRule'
            - $ref: '#/components/schemas/TimetableDistanceRule'
            - $ref: '#/components/schemas/TimetableSameRoomRule'
            - $ref: '#/components/schemas/TimetableTogetherRule'
            - $ref: '#/components/schemas/TimetableConsecutiveRule'
            - $ref: '#/components/schemas/TimetableOrderedRule'
            - $ref: '#/components/schemas/TimetableLoadRule'
            - $ref: '#/components/schemas/TimetableMeetingsRule'
            - $ref: '#/components/schemas/TimetableDaysRule'
            - $ref: '#/components/schemas/TimetableSplitDaysRule'
            - $ref: '#/components/schemas/TimetableVarietyRule'
            - $ref: '#/components/schemas/TimetableRunRule'
            - $ref: '#/components/schemas/TimetableGapsRule'
            - $ref: '#/components/schemas/TimetableLateStartsRule'
            - $ref: '#/components/schemas/TimetableSpanRule'
            - $ref: '#/components/schemas/TimetableRestRule'
            - $ref: '#/components/schemas/TimetableBeginsDayRule'
            - $ref: '#/components/schemas/TimetableEndsDayRule'
            - $ref: '#/components/schemas/TimetableChangesRule'
            - $ref: '#/components/schemas/TimetableTravelRule'
            - $ref: '#/components/schemas/TimetableSeparateRule'
      required:
      - days
      - lessons
      - periods
      additionalProperties: false
    TimetableRequest:
      type: object
      properties:
        data:
          description: A time and a room for every meeting of a school's lessons.
          $ref: '#/components/schemas/TimetableData'
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        template:
          type: string
          enum:
          - timetable
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label for lists.
        solver:
          description: A solver's name, or an object of its name and settings. `auto` by default.
          anyOf:
          - type: string
            enum:
            - auto
            - backtracking
            - ac3
            - generate_and_test
            - tree
            - cutset
            - tree_decomposition
            - variable_elimination
            - penalty
            - linear
            - min_conflicts
            - greedy_descent
            - annealing
            - tabu
            - beam
            - genetic
            - cp_sat
          - $ref: '#/components/schemas/AutoSettings'
          - $ref: '#/components/schemas/BacktrackingSettings'
          - $ref: '#/components/schemas/Ac3Settings'
          - $ref: '#/components/schemas/GenerateAndTestSettings'
          - $ref: '#/components/schemas/TreeSettings'
          - $ref: '#/components/schemas/CutsetSettings'
          - $ref: '#/components/schemas/TreeDecompositionSettings'
          - $ref: '#/components/schemas/VariableEliminationSettings'
          - $ref: '#/components/schemas/PenaltySettings'
          - $ref: '#/components/schemas/LinearSettings'
          - $ref: '#/components/schemas/MinConflictsSettings'
          - $ref: '#/components/schemas/GreedyDescentSettings'
          - $ref: '#/components/schemas/AnnealingSettings'
          - $ref: '#/components/schemas/TabuSettings'
          - $ref: '#/components/schemas/BeamSettings'
          - $ref: '#/components/schemas/GeneticSettings'
          - $ref: '#/components/schemas/CpSatSettings'
        time_limit:
          type: number
          description: Seconds, building the model included. 30 by default.
          exclusiveMinimum: 0.0
        stall_limit:
          type:
          - number
          - 'null'
          description: Stop after so many seconds without progress.
          exclusiveMinimum: 0.0
        gap:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: 'Stop this near the bound: 0.01 is 1%.'
        seed:
          type: integer
          minimum: 0
          description: Seeds every random choice. 0 by default.
        threads:
          type: integer
          minimum: 1
          description: Cores to use, up to the worker's cap. By default 1, or for `auto` and `cp_sat` all that are spare.
        solutions:
          description: How many solutions to find. 1 by default.
          anyOf:
          - type: integer
            minimum: 1
          - type: string
            enum:
            - all
        keep:
          type: integer
          minimum: 0
          maximum: 10000
          description: How many of them to return.
        preprocess:
          type: string
          enum:
          - auto
          - none
          - node
          - ac3
          - path
          description: Consistency to enforce before the search.
        start:
          type:
          - object
          - 'null'
          description: Values to begin from, shaped as a solution.
          additionalProperties: {}
        pin:
          type:
          - object
          - 'null'
          description: Values that must stay, shaped as a solution.
          additionalProperties: {}
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              type: number
              minimum: 0.0
          - type: 'null'
        change_priority:
          type: integer
          minimum: 0
          description: The priority of `change_cost`. 0 by default.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        relax:
          type: boolean
          description: Without a solution, find the assignment that breaks the fewest hard instances.
        conflict_time_limit:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Seconds for shrinking a conflict. 0 leaves it as it is.
        output:
          type: array
          description: Names from `define` whose values are returned.
          items:
            type: string
        webhook:
          description: Called when the job ends.
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
        source:
          description: The file that the job was made from, which an export writes back.
          $ref: '#/components/schemas/Source'
      required:
      - data
      - template
      additionalProperties: false
    RosterPerson:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        unavailable:
          type: array
          description: Each is `[start, end)`. No shift that overlaps one is worked.
          items:
            type: array
            minItems: 2
            maxItems: 2
            items:
              type: string
        share:
          type: number
          minimum: 0.001
          maximum: 100.0
          description: Of a full post, for `fair`. 1 by default.
      required:
      - id
      additionalProperties: false
    RosterShift:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        start:
          type: string
          description: A date and time, in `zone` unless it has an offset.
        end:
          type: string
          description: The same. It is not part of the shift.
        min:
          type: integer
          minimum: 0
          maximum: 100000
          description: The people that it needs. 1 by default.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most people that it takes. `min` by default.
        needs:
          type: array
          description: Tags that each of its people must have.
          items:
            type: string
        hours:
          type: number
          description: Paid hours. By default those that elapse.
      required:
      - end
      - id
      - start
      additionalProperties: false
    RosterHistory:
      type: object
      properties:
        shift:
          description: Its id. A rule that selects this id in `shifts` selects it too.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        person:
          description: Who worked it. Null if the place stayed open.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        start:
          type: string
          description: As for a shift.
        end:
          type: string
          description: As for a shift.
        tags:
          type: array
          description: Words by which rules select it, as if it were in `shifts`. Required if a rule does.
          items:
            type: string
        hours:
          type: number
          description: Paid hours. By default those that elapse.
        meta:
          description: Anything of your own. It is never read.
      required:
      - end
      - person
      - start
      additionalProperties: false
    RosterCoverExcept:
      type: object
      properties:
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterCoverRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - cover
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterCoverExcept'
      required:
      - rule
      additionalProperties: false
    RosterMixExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterMixRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        min:
          type: integer
          minimum: 0
          maximum: 100000
          description: The fewest of them on a shift.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most of them on a shift.
        rule:
          type: string
          enum:
          - mix
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterMixExcept'
      required:
      - rule
      additionalProperties: false
    RosterAvoidExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterAvoidRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        during:
          type: array
          minItems: 2
          maxItems: 2
          description: '`[start, end)`: narrows the shifts to those that overlap it.'
          items:
            type: string
        rule:
          type: string
          enum:
          - avoid
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterAvoidExcept'
      required:
      - rule
      additionalProperties: false
    RosterWantExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterWantRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        during:
          type: array
          minItems: 2
          maxItems: 2
          description: '`[start, end)`: narrows the shifts to those that overlap it.'
          items:
            type: string
        rule:
          type: string
          enum:
          - want
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterWantExcept'
      required:
      - rule
      additionalProperties: false
    RosterRestExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterRestRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        hours:
          type: number
          description: The least time from the end of one shift to the start of another.
        rule:
          type: string
          enum:
          - rest
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterRestExcept'
      required:
      - hours
      - rule
      additionalProperties: false
    RosterNotAfterExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterNotAfterRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        first:
          description: Ids or tags of shifts.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        then:
          description: Ids or tags of shifts.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        rule:
          type: string
          enum:
          - not_after
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterNotAfterExcept'
      required:
      - first
      - rule
      - then
      additionalProperties: false
    RosterHoursExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterHoursRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        per:
          description: '`plan`, `week`, `day`, or n for every n days running.'
          anyOf:
          - type: string
            enum:
            - plan
            - week
            - day
          - type: integer
            minimum: 1
            maximum: 1100
        min:
          type: number
          description: The fewest in a span that the plan does not cut.
        max:
          type: number
          description: The most in a span.
        rule:
          type: string
          enum:
          - hours
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterHoursExcept'
      required:
      - rule
      additionalProperties: false
    RosterShiftsExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterShiftsRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        per:
          description: '`plan`, `week`, `day`, or n for every n days running.'
          anyOf:
          - type: string
            enum:
            - plan
            - week
            - day
          - type: integer
            minimum: 1
            maximum: 1100
        min:
          type: integer
          minimum: 0
          maximum: 100000
          description: The fewest in a span that the plan does not cut.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most in a span.
        rule:
          type: string
          enum:
          - shifts
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterShiftsExcept'
      required:
      - rule
      additionalProperties: false
    RosterWorkRunExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterWorkRunRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        min:
          type: integer
          minimum: 0
          maximum: 100000
          description: The fewest days in a run whose beginning and end are known.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most days in a run.
        rule:
          type: string
          enum:
          - work_run
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterWorkRunExcept'
      required:
      - rule
      additionalProperties: false
    RosterOffRunExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterOffRunRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        min:
          type: integer
          minimum: 0
          maximum: 100000
          description: The fewest days in a run whose beginning and end are known.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most days in a run.
        rule:
          type: string
          enum:
          - off_run
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterOffRunExcept'
      required:
      - rule
      additionalProperties: false
    RosterWeekendsExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterWeekendsRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most among those with a day in the plan.
        rule:
          type: string
          enum:
          - weekends
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterWeekendsExcept'
      required:
      - max
      - rule
      additionalProperties: false
    RosterWholeWeekendsExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterWholeWeekendsRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - whole_weekends
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterWholeWeekendsExcept'
      required:
      - rule
      additionalProperties: false
    RosterFairExcept:
      type: object
      properties:
        people:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    RosterFairRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        of:
          type: string
          enum:
          - hours
          - shifts
          description: What is totalled. `hours` by default.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The difference that is free. 0 by default.
        rule:
          type: string
          enum:
          - fair
        people:
          description: Selects people. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        shifts:
          description: Selects shifts. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/RosterFairExcept'
      required:
      - rule
      additionalProperties: false
    Roster:
      type: object
      properties:
        fields:
          type: object
          description: Tables of your own, which your constraints read as `fields`.
          additionalProperties: {}
        tags:
          type: array
          description: Tags that rules may name although no record has them.
          items:
            type: string
        zone:
          type: string
          description: For days, and for times without an offset, such as `Europe/Berlin`. UTC by default.
        people:
          type: array
          description: Those who can be given shifts.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/RosterPerson'
        shifts:
          type: array
          minItems: 1
          description: The shifts to fill. Each belongs to the day on which it starts.
          items:
            anyOf:
            - $ref: '#/components/schemas/RosterShift'
        history:
          type: array
          description: Shifts already worked.
          items:
            $ref: '#/components/schemas/RosterHistory'
        from:
          type: string
          description: The plan's first date. By default that of the first shift.
        to:
          type: string
          description: The plan's last date. By default that of the last shift.
        rules:
          type: array
          description: Every rule applies, and none overrides another.
          items:
            anyOf:
            - $ref: '#/components/schemas/RosterCoverRule'
            - $ref: '#/components/schemas/RosterMixRule'
            - $ref: '#/components/schemas/RosterAvoidRule'
            - $ref: '#/components/schemas/RosterWantRule'
            - $ref: '#/components/schemas/RosterRestRule'
            - $ref: '#/components/schemas/RosterNotAfterRule'
            - $ref: '#/components/schemas/RosterHoursRule'
            - $ref: '#/components/schemas/RosterShiftsRule'
            - $ref: '#/components/schemas/RosterWorkRunRule'
            - $ref: '#/components/schemas/RosterOffRunRule'
            - $ref: '#/components/schemas/RosterWeekendsRule'
            - $ref: '#/components/schemas/RosterWholeWeekendsRule'
            - $ref: '#/components/schemas/RosterFairRule'
      required:
      - people
      - shifts
      additionalProperties: false
    RosterRequest:
      type: object
      properties:
        data:
          description: Gives shifts to people, under rules on cover, rest, hours, runs of days, weekends and fairness.
          $ref: '#/components/schemas/Roster'
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        template:
          type: string
          enum:
          - roster
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label for lists.
        solver:
          description: A solver's name, or an object of its name and settings. `auto` by default.
          anyOf:
          - type: string
            enum:
            - auto
            - backtracking
            - ac3
            - generate_and_test
            - tree
            - cutset
            - tree_decomposition
            - variable_elimination
            - penalty
            - linear
            - min_conflicts
            - greedy_descent
            - annealing
            - tabu
            - beam
            - genetic
            - cp_sat
          - $ref: '#/components/schemas/AutoSettings'
          - $ref: '#/components/schemas/BacktrackingSettings'
          - $ref: '#/components/schemas/Ac3Settings'
          - $ref: '#/components/schemas/GenerateAndTestSettings'
          - $ref: '#/components/schemas/TreeSettings'
          - $ref: '#/components/schemas/CutsetSettings'
          - $ref: '#/components/schemas/TreeDecompositionSettings'
          - $ref: '#/components/schemas/VariableEliminationSettings'
          - $ref: '#/components/schemas/PenaltySettings'
          - $ref: '#/components/schemas/LinearSettings'
          - $ref: '#/components/schemas/MinConflictsSettings'
          - $ref: '#/components/schemas/GreedyDescentSettings'
          - $ref: '#/components/schemas/AnnealingSettings'
          - $ref: '#/components/schemas/TabuSettings'
          - $ref: '#/components/schemas/BeamSettings'
          - $ref: '#/components/schemas/GeneticSettings'
          - $ref: '#/components/schemas/CpSatSettings'
        time_limit:
          type: number
          description: Seconds, building the model included. 30 by default.
          exclusiveMinimum: 0.0
        stall_limit:
          type:
          - number
          - 'null'
          description: Stop after so many seconds without progress.
          exclusiveMinimum: 0.0
        gap:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: 'Stop this near the bound: 0.01 is 1%.'
        seed:
          type: integer
          minimum: 0
          description: Seeds every random choice. 0 by default.
        threads:
          type: integer
          minimum: 1
          description: Cores to use, up to the worker's cap. By default 1, or for `auto` and `cp_sat` all that are spare.
        solutions:
          description: How many solutions to find. 1 by default.
          anyOf:
          - type: integer
            minimum: 1
          - type: string
            enum:
            - all
        keep:
          type: integer
          minimum: 0
          maximum: 10000
          description: How many of them to return.
        preprocess:
          type: string
          enum:
          - auto
          - none
          - node
          - ac3
          - path
          description: Consistency to enforce before the search.
        start:
          type:
          - object
          - 'null'
          description: Values to begin from, shaped as a solution.
          additionalProperties: {}
        pin:
          type:
          - object
          - 'null'
          description: Values that must stay, shaped as a solution.
          additionalProperties: {}
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              type: number
              minimum: 0.0
          - type: 'null'
        change_priority:
          type: integer
          minimum: 0
          description: The priority of `change_cost`. 0 by default.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        relax:
          type: boolean
          description: Without a solution, find the assignment that breaks the fewest hard instances.
        conflict_time_limit:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Seconds for shrinking a conflict. 0 leaves it as it is.
        output:
          type: array
          description: Names from `define` whose values are returned.
          items:
            type: string
        webhook:
          description: Called when the job ends.
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
        source:
          description: The file that the job was made from, which an export writes back.
          $ref: '#/components/schemas/Source'
      required:
      - data
      - template
      additionalProperties: false
    ScheduleLag:
      type: object
      properties:
        task:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        min:
          type: integer
          minimum: -10000000000000
          maximum: 10000000000000
          description: The least time from that task's end. 0 by default; below 0 they may overlap.
        max:
          type:
          - integer
          - 'null'
          minimum: -10000000000000
          maximum: 10000000000000
          description: The most time from that task's end. No limit by default.
      required:
      - task
      additionalProperties: false
    ScheduleTask:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        duration:
          type: integer
          minimum: 0
          maximum: 10000000000000
          description: Required, unless `machines` gives the durations.
        machines:
          description: It runs on one of these. It needs none by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: object
            additionalProperties:
              type: integer
              minimum: 0
              maximum: 10000000000000
        uses:
          type: object
          description: How much of each resource it holds while it runs.
          additionalProperties:
            type: integer
            minimum: 0
            maximum: 1000000000
        job:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        family:
          description: What `setups` know it by. Its id by default.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        after:
          type: array
          description: The tasks that it waits for. Nothing else orders tasks.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/ScheduleLag'
      required:
      - id
      additionalProperties: false
    ScheduleJob:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        release:
          type: integer
          minimum: 0
          maximum: 10000000000000
          description: None of its tasks starts earlier. 0 by default.
        due:
          type:
          - integer
          - 'null'
          minimum: -10000000000000
          maximum: 10000000000000
          description: When its last task should end. Below 0 it is overdue.
        importance:
          type: number
          minimum: 0.0
          maximum: 1000000000.0
          description: Multiplies its time late or early. 1 by default.
      required:
      - id
      additionalProperties: false
    ScheduleMachine:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        unavailable:
          type: array
          description: Each is `[start, end)`.
          items:
            type: array
            items:
              type: integer
              minimum: 0
              maximum: 10000000000000
      required:
      - id
      additionalProperties: false
    ScheduleResource:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: What people call it. Its id by default.
        tags:
          type: array
          description: Words by which rules select it.
          items:
            type: string
        fields:
          type: object
          description: Values of your own, which your constraints read.
          additionalProperties: {}
        meta:
          description: Anything of your own. It is never read.
        capacity:
          type: integer
          minimum: 0
          maximum: 1000000000
        unavailable:
          type: array
          description: Each is `[start, end)`.
          items:
            type: array
            items:
              type: integer
              minimum: 0
              maximum: 10000000000000
      required:
      - capacity
      - id
      additionalProperties: false
    ScheduleSetup:
      type: object
      properties:
        from:
          description: A family, some, or "all".
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        to:
          description: A family, some, or "all".
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
        time:
          type: integer
          minimum: 0
          maximum: 10000000000000
          description: The least gap between a task and the very next on its machine.
        machines:
          description: Where it applies. Everywhere by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        meta:
          description: Anything of your own. It is never read.
      required:
      - from
      - time
      - to
      additionalProperties: false
    ScheduleMakespanExcept:
      type: object
      properties:
        tasks:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        jobs:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        machines:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    ScheduleMakespanRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        max:
          type: integer
          minimum: 0
          maximum: 10000000000000
          description: A deadline. A hard rule needs one; for a soft rule it is 0 by default.
        rule:
          type: string
          enum:
          - makespan
        tasks:
          description: Selects tasks. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        jobs:
          description: Selects jobs. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        machines:
          description: Selects machines. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/ScheduleMakespanExcept'
      required:
      - rule
      additionalProperties: false
    ScheduleLateExcept:
      type: object
      properties:
        jobs:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    ScheduleLateRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - late
        jobs:
          description: Selects jobs. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/ScheduleLateExcept'
      required:
      - rule
      additionalProperties: false
    ScheduleEarlyExcept:
      type: object
      properties:
        jobs:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    ScheduleEarlyRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - early
        jobs:
          description: Selects jobs. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/ScheduleEarlyExcept'
      required:
      - rule
      additionalProperties: false
    ScheduleSetupExcept:
      type: object
      properties:
        machines:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    ScheduleSetupRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        rule:
          type: string
          enum:
          - setup
        machines:
          description: Selects machines. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/ScheduleSetupExcept'
      required:
      - rule
      additionalProperties: false
    ScheduleAvoidExcept:
      type: object
      properties:
        tasks:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        jobs:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    ScheduleAvoidRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        machines:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        rule:
          type: string
          enum:
          - avoid
        tasks:
          description: Selects tasks. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        jobs:
          description: Selects jobs. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/ScheduleAvoidExcept'
      required:
      - machines
      - rule
      additionalProperties: false
    ScheduleOnlyExcept:
      type: object
      properties:
        tasks:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        jobs:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
      additionalProperties: false
    ScheduleOnlyRule:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 200
          description: Used in results. Its kind by default.
        weight:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Makes it soft. 0 turns it off.
        priority:
          type: integer
          minimum: 0
          description: A cost at a higher priority outweighs all below.
        meta:
          description: Anything of your own. It is never read.
        machines:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        rule:
          type: string
          enum:
          - only
        tasks:
          description: Selects tasks. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        jobs:
          description: Selects jobs. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        except:
          description: Takes some of the selected out again.
          $ref: '#/components/schemas/ScheduleOnlyExcept'
      required:
      - machines
      - rule
      additionalProperties: false
    Schedule:
      type: object
      properties:
        fields:
          type: object
          description: Tables of your own, which your constraints read as `fields`.
          additionalProperties: {}
        tags:
          type: array
          description: Tags that rules may name although no record has them.
          items:
            type: string
        tasks:
          type: array
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/ScheduleTask'
        jobs:
          type: array
          description: If left out, those that the tasks name.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/ScheduleJob'
        machines:
          type: array
          description: If left out, those that the tasks name.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/ScheduleMachine'
        resources:
          type: array
          items:
            anyOf:
            - $ref: '#/components/schemas/ScheduleResource'
        setups:
          type: array
          description: Where several match, the longest holds.
          items:
            $ref: '#/components/schemas/ScheduleSetup'
        origin:
          type:
          - string
          - 'null'
          format: date-time
          description: The date and time of 0, for calendars. The unit is then the minute.
        rules:
          type: array
          description: Every rule applies, and none overrides another.
          items:
            anyOf:
            - $ref: '#/components/schemas/ScheduleMakespanRule'
            - $ref: '#/components/schemas/ScheduleLateRule'
            - $ref: '#/components/schemas/ScheduleEarlyRule'
            - $ref: '#/components/schemas/ScheduleSetupRule'
            - $ref: '#/components/schemas/ScheduleAvoidRule'
            - $ref: '#/components/schemas/ScheduleOnlyRule'
      required:
      - tasks
      additionalProperties: false
    ScheduleRequest:
      type: object
      properties:
        data:
          description: Tasks on machines and resources, with due dates, downtime and setup times.
          $ref: '#/components/schemas/Schedule'
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        template:
          type: string
          enum:
          - schedule
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label for lists.
        solver:
          description: A solver's name, or an object of its name and settings. `auto` by default.
          anyOf:
          - type: string
            enum:
            - auto
            - backtracking
            - ac3
            - generate_and_test
            - tree
            - cutset
            - tree_decomposition
            - variable_elimination
            - penalty
            - linear
            - min_conflicts
            - greedy_descent
            - annealing
            - tabu
            - beam
            - genetic
            - cp_sat
          - $ref: '#/components/schemas/AutoSettings'
          - $ref: '#/components/schemas/BacktrackingSettings'
          - $ref: '#/components/schemas/Ac3Settings'
          - $ref: '#/components/schemas/GenerateAndTestSettings'
          - $ref: '#/components/schemas/TreeSettings'
          - $ref: '#/components/schemas/CutsetSettings'
          - $ref: '#/components/schemas/TreeDecompositionSettings'
          - $ref: '#/components/schemas/VariableEliminationSettings'
          - $ref: '#/components/schemas/PenaltySettings'
          - $ref: '#/components/schemas/LinearSettings'
          - $ref: '#/components/schemas/MinConflictsSettings'
          - $ref: '#/components/schemas/GreedyDescentSettings'
          - $ref: '#/components/schemas/AnnealingSettings'
          - $ref: '#/components/schemas/TabuSettings'
          - $ref: '#/components/schemas/BeamSettings'
          - $ref: '#/components/schemas/GeneticSettings'
          - $ref: '#/components/schemas/CpSatSettings'
        time_limit:
          type: number
          description: Seconds, building the model included. 30 by default.
          exclusiveMinimum: 0.0
        stall_limit:
          type:
          - number
          - 'null'
          description: Stop after so many seconds without progress.
          exclusiveMinimum: 0.0
        gap:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: 'Stop this near the bound: 0.01 is 1%.'
        seed:
          type: integer
          minimum: 0
          description: Seeds every random choice. 0 by default.
        threads:
          type: integer
          minimum: 1
          description: Cores to use, up to the worker's cap. By default 1, or for `auto` and `cp_sat` all that are spare.
        solutions:
          description: How many solutions to find. 1 by default.
          anyOf:
          - type: integer
            minimum: 1
          - type: string
            enum:
            - all
        keep:
          type: integer
          minimum: 0
          maximum: 10000
          description: How many of them to return.
        preprocess:
          type: string
          enum:
          - auto
          - none
          - node
          - ac3
          - path
          description: Consistency to enforce before the search.
        start:
          type:
          - object
          - 'null'
          description: Values to begin from, shaped as a solution.
          additionalProperties: {}
        pin:
          type:
          - object
          - 'null'
          description: Values that must stay, shaped as a solution.
          additionalProperties: {}
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              type: number
              minimum: 0.0
          - type: 'null'
        change_priority:
          type: integer
          minimum: 0
          description: The priority of `change_cost`. 0 by default.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        relax:
          type: boolean
          description: Without a solution, find the assignment that breaks the fewest hard instances.
        conflict_time_limit:
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Seconds for shrinking a conflict. 0 leaves it as it is.
        output:
          type: array
          description: Names from `define` whose values are returned.
          items:
            type: string
        webhook:
          description: Called when the job ends.
          anyOf:
          - $ref: '#/components/schemas/Webhook'
          - type: 'null'
        source:
          description: The file that the job was made from, which an export writes back.
          $ref: '#/components/schemas/Source'
      required:
      - data
      - template
      additionalProperties: false
    Level:
      type: object
      properties:
        priority:
          type: integer
        cost:
          type: number
      required:
      - cost
      - priority
      additionalProperties: false
    Violation:
      type: object
      properties:
        constraint:
          type:
          - string
          - 'null'
          description: The constraint's name.
        pointer:
          type: string
        at:
          type: object
          description: The values of the loop variables.
          additionalProperties: {}
        items:
          type: array
          description: The items of a global constraint that take part, by their bindings.
          items:
            type: object
            additionalProperties: {}
        message:
          type: string
        hard:
          type: boolean
        cost:
          type:
          - number
          - 'null'
        actual:
          type: number
          description: 'Of a limit: the figure that the plan has.'
        limit:
          type: number
      required:
      - constraint
      - hard
      - pointer
      additionalProperties: true
    Change:
      type: object
      properties:
        variable:
          type: array
          description: Its name, then its keys.
          items: {}
        from: {}
        to: {}
      required:
      - from
      - to
      - variable
      additionalProperties: true
    Instance:
      type: object
      properties:
        constraint:
          type:
          - string
          - 'null'
          description: The constraint's name.
        pointer:
          type: string
        at:
          type: object
          description: The values of the loop variables.
          additionalProperties: {}
        items:
          type: array
          description: The items of a global constraint that take part, by their bindings.
          items:
            type: object
            additionalProperties: {}
        message:
          type: string
      required:
      - constraint
      - pointer
      additionalProperties: true
    Result:
      type: object
      properties:
        objective:
          type:
          - number
          - 'null'
          description: The objective's expression together with the soft costs.
        levels:
          type: array
          description: The costs at priorities above 0, highest first.
          items:
            $ref: '#/components/schemas/Level'
        costs:
          type: object
          description: The soft costs, by constraint.
          additionalProperties:
            type: number
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Violation'
        changes:
          type: array
          description: The variables that differ from `start`.
          items:
            $ref: '#/components/schemas/Change'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
        max_violation:
          type:
          - number
          - 'null'
          description: 'With real variables: the worst miss of a hard constraint.'
        outcome:
          type: string
          enum:
          - optimal
          - feasible
          - infeasible
          - unbounded
          - unknown
        stop_reason:
          type:
          - string
          - 'null'
          enum:
          - finished
          - time_limit
          - stall_limit
          - gap
          - step_limit
          - cancelled
          - null
          description: Null while the job runs.
        solver:
          type: string
        solution:
          type:
          - object
          - 'null'
          description: Satisfies every hard constraint, or is null.
          additionalProperties: {}
        bound:
          type:
          - number
          - 'null'
          description: No solution has a better objective than this.
        closest:
          type:
          - object
          - 'null'
          description: 'Without a solution: the assignment that breaks the fewest.'
          additionalProperties: {}
        closest_minimal:
          type: boolean
          description: 'With `relax`: it is proved that no assignment breaks fewer.'
        conflict:
          type: array
          description: 'With `infeasible`: what cannot hold together.'
          items:
            $ref: '#/components/schemas/Instance'
        conflict_minimal:
          type: boolean
          description: Without any one of them, the rest of the conflict can hold.
        conflict_message:
          type: string
          description: The conflict as a sentence.
        rows:
          type: array
          description: 'With `template` or `rows`: `solution` or `closest` as a list.'
          items:
            anyOf:
            - $ref: '#/components/schemas/TimetableRow'
            - $ref: '#/components/schemas/RosterRow'
            - $ref: '#/components/schemas/ScheduleRow'
            - type: object
              additionalProperties: true
              description: Of a plain model's `rows`.
        output:
          type:
          - object
          - 'null'
          description: The definitions that `output` named.
          additionalProperties: {}
        solutions:
          type: array
          items:
            type: object
            additionalProperties: {}
        count:
          description: A string past 2^53.
          anyOf:
          - type: integer
          - type: string
        exhausted:
          type: boolean
          description: There are no more solutions.
        domains:
          type:
          - object
          - 'null'
          description: 'From `ac3`: the values left, shaped as a solution.'
          additionalProperties: {}
        multipliers:
          type: object
          description: 'With real variables: Lagrange multipliers, by constraint.'
          additionalProperties: {}
        trace:
          type: array
          description: The method's first steps, when its `trace` setting is on.
          items:
            type: object
            additionalProperties: {}
        trace_truncated:
          type: boolean
          description: 'With `trace`: whether there were more steps.'
        stats:
          type: object
          description: Times, and whatever the method counts.
          additionalProperties: {}
      required:
      - outcome
      - solver
      - stats
      - stop_reason
      additionalProperties: true
    Job:
      type: object
      properties:
        id:
          type: string
        name:
          type:
          - string
          - 'null'
        status:
          type: string
          enum:
          - queued
          - running
          - completed
          - cancelled
          - failed
        queue_position:
          type: integer
          description: 'While queued: about how many jobs start before it, plus one.'
        attempts:
          type: integer
          description: How many times a worker has taken it up.
        error:
          anyOf:
          - $ref: '#/components/schemas/Error'
          - type: 'null'
        created_at:
          type: string
          format: date-time
        started_at:
          type:
          - string
          - 'null'
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        expires_at:
          type:
          - string
          - 'null'
          format: date-time
        result:
          description: The best so far.
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
      required:
      - attempts
      - created_at
      - error
      - expires_at
      - finished_at
      - id
      - name
      - result
      - started_at
      - status
      additionalProperties: true
    JobList:
      type: object
      properties:
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/Job'
        next:
          type:
          - string
          - 'null'
          description: The `cursor` of the next page.
      required:
      - jobs
      - next
      additionalProperties: false
    Suggest:
      type: object
      properties:
        variable:
          type: array
          minItems: 1
          description: Its name, then its keys.
          items: {}
        free:
          type: array
          description: Variables that may change along with it.
          items:
            type: array
            minItems: 1
            items: {}
        swaps:
          type: boolean
          description: Also try exchanging values with each other member of its family.
      required:
      - variable
      additionalProperties: false
    JobCheckRequest:
      type: object
      properties:
        set:
          type:
          - object
          - 'null'
          description: Values to change in the job's solution, shaped as a solution.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
      additionalProperties: false
    Suggestion:
      type: object
      properties:
        value: {}
        also:
          type: array
          description: What else moves.
          items:
            $ref: '#/components/schemas/Change'
        feasible:
          type: boolean
          description: No hard instance is broken afterwards.
        delta:
          type:
          - number
          - 'null'
          description: The change in the objective.
        level_deltas:
          type: array
          description: The change at each priority above 0.
          items:
            $ref: '#/components/schemas/Level'
        violations:
          type: array
          description: What is broken afterwards, and what costs more.
          items:
            $ref: '#/components/schemas/Violation'
      required:
      - also
      - delta
      - feasible
      - value
      - violations
      additionalProperties: true
    CheckResult:
      type: object
      properties:
        objective:
          type:
          - number
          - 'null'
          description: The objective's expression together with the soft costs.
        levels:
          type: array
          description: The costs at priorities above 0, highest first.
          items:
            $ref: '#/components/schemas/Level'
        costs:
          type: object
          description: The soft costs, by constraint.
          additionalProperties:
            type: number
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Violation'
        changes:
          type: array
          description: The variables that differ from `start`.
          items:
            $ref: '#/components/schemas/Change'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
        max_violation:
          type:
          - number
          - 'null'
          description: 'With real variables: the worst miss of a hard constraint.'
        suggestions:
          type: array
          description: One for each value, best first.
          items:
            $ref: '#/components/schemas/Suggestion'
        name:
          type: string
        feasible:
          type: boolean
        unassigned:
          type: array
          description: 'Each variable that was given no value: its name, then its keys.'
          items:
            type: array
            items: {}
      required:
      - feasible
      additionalProperties: true
    Event:
      type: object
      properties:
        id:
          type: string
        event:
          type: string
          enum:
          - status
          - progress
          - solution
        data:
          type: string
          description: 'As JSON: the brief job, the brief result, or the whole result.'
      additionalProperties: true
    EventsToken:
      type: object
      properties:
        token:
          type: string
        url:
          type: string
          description: The path to hand to an EventSource.
        expires_at:
          type: string
          format: date-time
      required:
      - expires_at
      - token
      - url
      additionalProperties: false
    Template:
      type: object
      properties:
        name:
          type: string
        summary:
          type: string
        columns:
          type: array
          description: The keys of each of its `rows`.
          items:
            type: string
        schema:
          type: object
          description: The JSON Schema of its `data`.
          additionalProperties: {}
      required:
      - columns
      - name
      - schema
      - summary
      additionalProperties: true
    TemplateList:
      type: object
      properties:
        templates:
          type: array
          items:
            $ref: '#/components/schemas/Template'
      required:
      - templates
      additionalProperties: false
    Imported:
      type: object
      properties:
        request:
          type: object
          description: An ordinary request, for `POST /v1/jobs`.
          additionalProperties: {}
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
      required:
      - request
      - warnings
      additionalProperties: true
    PlainCheckRequest:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label, repeated in the answer.
        solution:
          type: object
          description: Some or all of the values, shaped as a solution.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        data:
          type: object
          description: Your own records and numbers, which expressions read by name.
          additionalProperties: {}
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        template:
          not: {}
          enum:
          - null
          description: Left out.
      required:
      - solution
      - variables
      additionalProperties: false
    TimetableCheckRequest:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label, repeated in the answer.
        solution:
          type: object
          description: Some or all of the values, shaped as a solution.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        data:
          description: A time and a room for every meeting of a school's lessons.
          $ref: '#/components/schemas/TimetableData'
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        template:
          type: string
          enum:
          - timetable
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
      required:
      - data
      - solution
      - template
      additionalProperties: false
    RosterCheckRequest:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label, repeated in the answer.
        solution:
          type: object
          description: Some or all of the values, shaped as a solution.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        data:
          description: Gives shifts to people, under rules on cover, rest, hours, runs of days, weekends and fairness.
          $ref: '#/components/schemas/Roster'
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        template:
          type: string
          enum:
          - roster
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
      required:
      - data
      - solution
      - template
      additionalProperties: false
    ScheduleCheckRequest:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          maxLength: 1000
          description: A label, repeated in the answer.
        solution:
          type: object
          description: Some or all of the values, shaped as a solution.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        data:
          description: Tasks on machines and resources, with due dates, downtime and setup times.
          $ref: '#/components/schemas/Schedule'
        variables:
          type: object
          description: Each variable's name and domain. Required, unless there is a `template`, to which they add.
          additionalProperties:
            anyOf:
            - type: array
              items: {}
            - $ref: '#/components/schemas/Variable'
        define:
          type: object
          description: Named expressions, built once and shared.
          additionalProperties:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Definition'
        constraints:
          type: array
          items:
            anyOf:
            - type: string
            - $ref: '#/components/schemas/Constraint'
        objective:
          anyOf:
          - $ref: '#/components/schemas/Objective'
          - type: 'null'
        loose_ids:
          type: boolean
          description: Takes 7 and "7" as equal, as every template does.
        template:
          type: string
          enum:
          - schedule
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
      required:
      - data
      - solution
      - template
      additionalProperties: false
    Setting:
      type: object
      properties:
        name:
          type: string
        description:
          type: string
        default: {}
        choices:
          type: array
          description: The words that it takes.
          items:
            type: string
        type:
          type:
          - string
          - 'null'
          enum:
          - boolean
          - integer
          - number
          - null
          description: What else it takes.
        nullable:
          type: boolean
        minimum:
          type:
          - number
          - 'null'
        above:
          type:
          - number
          - 'null'
        maximum:
          type:
          - number
          - 'null'
      required:
      - choices
      - default
      - description
      - name
      - nullable
      - type
      additionalProperties: true
    Solver:
      type: object
      properties:
        name:
          type: string
        summary:
          type: string
        settings:
          type: array
          items:
            $ref: '#/components/schemas/Setting'
      required:
      - name
      - settings
      - summary
      additionalProperties: true
    SolverList:
      type: object
      properties:
        solvers:
          type: array
          items:
            $ref: '#/components/schemas/Solver'
      required:
      - solvers
      additionalProperties: false
    Health:
      type: object
      properties:
        status:
          type: string
        workers:
          type: integer
          description: How many worker processes are alive.
      required:
      - status
      additionalProperties: true
    TimetableRow:
      type: object
      properties:
        lesson:
          anyOf:
          - type: string
          - type: integer
        meeting:
          type: integer
        day:
          description: Null for a meeting that is left out.
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        period:
          type:
          - integer
          - 'null'
        length:
          type: integer
        room:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        teachers:
          type: array
          items:
            anyOf:
            - type: string
            - type: integer
        groups:
          type: array
          items:
            anyOf:
            - type: string
            - type: integer
        extra_rooms:
          type: array
          description: What its room `takes`. Only if some lesson can have such a room.
          items:
            anyOf:
            - type: string
            - type: integer
      required:
      - day
      - groups
      - length
      - lesson
      - meeting
      - period
      - room
      - teachers
    RosterRow:
      type: object
      properties:
        shift:
          anyOf:
          - type: string
          - type: integer
        person:
          description: Null for a place that is open.
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        start:
          type: string
        end:
          type: string
        hours:
          type: number
        tags:
          type: array
          description: The shift's, so that the row can be sent as `history`.
          items:
            type: string
      required:
      - end
      - hours
      - person
      - shift
      - start
    ScheduleRow:
      type: object
      properties:
        task:
          anyOf:
          - type: string
          - type: integer
        job:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        machine:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        start:
          type: integer
        end:
          type: integer
        setup:
          type: integer
      required:
      - end
      - job
      - machine
      - setup
      - start
      - task
  responses:
    Error400:
      description: The body is not readable JSON, or a header is malformed.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error401:
      description: The API key is missing or unknown.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error403:
      description: The calling page's origin, or the name that the service was called by, is not listed.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error404:
      description: There is no such job for this key.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error409:
      description: The idempotency key was used for another request, or the job has no solution to export.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error413:
      description: The request is too large.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error415:
      description: The body is in an encoding that the service does not read.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error422:
      description: The problem or the query string is invalid.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error429:
      description: Too many requests, or too many queued jobs. See `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error503:
      description: The service cannot do this now. See `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
  securitySchemes:
    key:
      type: http
      scheme: bearer
