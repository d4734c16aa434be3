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
          - flatzinc
          - xlsx
        required: false
      - in: query
        name: unknown
        description: With `skip`, an unknown rule or column is only a warning.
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
        name: solution
        description: With false, leave out just `solution` and `closest`. The `rows` stay.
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
              - $ref: '#/components/schemas/RoutesRequest'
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
        name: solution
        description: With false, leave out just `solution` and `closest`. The `rows` stay.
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
      - in: query
        name: solution
        description: With false, leave out just `solution` and `closest`. The `rows` stay.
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
      parameters:
      - in: query
        name: alternative
        description: Which of the job's `alternatives` to take, from 0.
        schema:
          type: integer
          minimum: 0
        required: false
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
  /v1/jobs/{job_id}/replan:
    post:
      operationId: replanJob
      summary: Make a new job from this one's request and plan
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: alternative
        description: Which of the job's `alternatives` to take, from 0.
        schema:
          type: integer
          minimum: 0
        required: false
      - in: query
        name: brief
        description: Leave out the solution and the rest of the result's bulk.
        schema:
          type: boolean
        required: false
      - in: query
        name: solution
        description: With false, leave out just `solution` and `closest`. The `rows` stay.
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
        '404':
          $ref: '#/components/responses/Error404'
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
              $ref: '#/components/schemas/Replan'
            example:
              set:
                x: 4
              change_cost: 1
    parameters:
    - name: job_id
      in: path
      required: true
      schema:
        type: string
  /v1/jobs/{job_id}/line:
    get:
      operationId: readLine
      summary: List a job's line of re-plans
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: Its jobs.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Line'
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
  /v1/jobs/{job_id}/diff/{other_id}:
    get:
      operationId: diffJobs
      summary: Compare two plans
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: alternative
        description: Which of the job's `alternatives` to take, from 0.
        schema:
          type: integer
          minimum: 0
        required: false
      - in: query
        name: other_alternative
        description: The same, of the other job.
        schema:
          type: integer
          minimum: 0
        required: false
      responses:
        '200':
          description: What changes from this job's plan to the other's.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Diff'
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
    - name: other_id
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
  /v1/templates/timetable/workbook:
    get:
      operationId: readTimetableWorkbook
      summary: Download a workbook for a timetable, to fill in
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: With an example in it.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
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
  /v1/templates/roster/workbook:
    get:
      operationId: readRosterWorkbook
      summary: Download a workbook for a roster, to fill in
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: With an example in it.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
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
  /v1/templates/schedule/workbook:
    get:
      operationId: readScheduleWorkbook
      summary: Download a workbook for a schedule, to fill in
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: With an example in it.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/templates/routes/expand:
    post:
      operationId: expandRoutes
      summary: Write a routes as a plain problem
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
              $ref: '#/components/schemas/RoutesRequest'
            example:
              template: routes
              data:
                places:
                - depot
                - mill
                travel:
                  distance:
                  - - 0
                    - 4
                  - - 4
                    - 0
                vehicles:
                - id: van
                  start: depot
                visits:
                - id: a
                  place: mill
                  duration: 5
  /v1/templates/routes/workbook:
    get:
      operationId: readRoutesWorkbook
      summary: Download a workbook for a routes, to fill in
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: With an example in it.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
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
        name: alternative
        description: Which of the job's `alternatives` to take, from 0.
        schema:
          type: integer
          minimum: 0
        required: false
      - in: query
        name: format
        description: CSV by default. `ics`, `ical` and `icalendar` are one.
        schema:
          type: string
          enum:
          - csv
          - xlsx
          - ics
          - ical
          - icalendar
          - fet
        required: false
      - in: query
        name: delimiter
        description: 'Of CSV: a comma by default. With a semicolon, numbers have a decimal comma.'
        schema:
          type: string
          enum:
          - ','
          - ;
          - "\t"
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
      - in: query
        name: vehicle
        description: 'Of routes: only this vehicle''s visits.'
        schema:
          type: string
        required: false
      - in: query
        name: worker
        description: 'Of a schedule: only the tasks of this worker.'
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
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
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
          - flatzinc
          - xlsx
        required: true
      - in: query
        name: unknown
        description: With `skip`, an unknown rule or column is only a warning.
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
  /v1/jobs/{job_id}/publish:
    post:
      operationId: publishJob
      summary: Put a job's plan in its line's calendar
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: alternative
        description: Which of the job's `alternatives` to take, from 0.
        schema:
          type: integer
          minimum: 0
        required: false
      responses:
        '200':
          description: The calendar.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Calendar'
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
  /v1/jobs/{job_id}/calendar:
    get:
      operationId: readJobCalendar
      summary: Read its line's calendar
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The calendar.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Calendar'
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
  /v1/calendars:
    get:
      operationId: listCalendars
      summary: List the published calendars
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: Each, with its subscriptions.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalendarList'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/calendars/{calendar_id}:
    get:
      operationId: readCalendar
      summary: Read a calendar
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The calendar.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Calendar'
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
    delete:
      operationId: deleteCalendar
      summary: Unpublish it, and revoke every subscription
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
    - name: calendar_id
      in: path
      required: true
      schema:
        type: string
  /v1/calendars/{calendar_id}/subscriptions:
    post:
      operationId: subscribe
      summary: Get a URL for a calendar program
      tags:
      - Solving
      security:
      - key: []
      - {}
      responses:
        '200':
          description: The same one, if it is asked for again.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Subscription'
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
              $ref: '#/components/schemas/SubscriptionRequest'
            example:
              person: n1
    parameters:
    - name: calendar_id
      in: path
      required: true
      schema:
        type: string
  /v1/calendars/{calendar_id}/subscriptions/{subscription_id}:
    delete:
      operationId: revoke
      summary: Revoke a subscription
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
    - name: calendar_id
      in: path
      required: true
      schema:
        type: string
    - name: subscription_id
      in: path
      required: true
      schema:
        type: string
  /v1/calendars/{calendar_id}/feed.ics:
    get:
      operationId: readFeed
      summary: Read a subscription's events
      tags:
      - Solving
      security:
      - key: []
      - {}
      parameters:
      - in: query
        name: token
        description: Stands in for the API key, for this subscription only.
        schema:
          type: string
        required: true
      responses:
        '200':
          description: The events.
          content:
            text/calendar:
              schema:
                type: string
        '304':
          description: They have not changed.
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
    - name: calendar_id
      in: path
      required: true
      schema:
        type: string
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
              - $ref: '#/components/schemas/RoutesCheckRequest'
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
        left_justified:
          type: boolean
          description: They are start times, and none is left later than it need be.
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
        past:
          type: boolean
          description: States what has happened. A hard constraint that this alone breaks is only reported.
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
        annotations:
          type: boolean
          default: true
          description: Whether to follow a FlatZinc model's search annotations first, under mac or path and without a trace.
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
    Rows:
      type: object
      properties:
        for:
          type: string
          description: Makes one row for each binding of these clauses.
        columns:
          type: object
          description: Each column's expression.
          additionalProperties:
            type: string
      required:
      - columns
      - for
      additionalProperties: false
    Alternatives:
      type: object
      properties:
        count:
          type: integer
          minimum: 1
          maximum: 20
          description: How many, the best included. 3 by default.
        differ:
          type: number
          maximum: 1.0
          description: The least share of its decisions in which each differs from any other. 0.1 by default.
          exclusiveMinimum: 0.0
        of:
          description: The decisions, as rows. By default a template's rows, or else the variables.
          $ref: '#/components/schemas/Rows'
      additionalProperties: false
    Near:
      type: object
      properties:
        until:
          description: Written as `now` is. What was to begin before it is near.
          anyOf:
          - type: string
          - type: number
        times:
          type: number
          minimum: 1.0
          description: Multiplies the cost of a change there.
      required:
      - times
      - until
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
          - flatzinc
          - xlsx
        file:
          type: string
          description: Its bytes, gzipped, in base64, if a solution can be written into it.
        warnings:
          type: array
          description: What the import left out. Every result repeats them.
          items:
            type: string
      required:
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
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
        alternatives:
          description: Asks for good plans that really differ.
          anyOf:
          - $ref: '#/components/schemas/Alternatives'
          - type: 'null'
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
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family. A template''s
            may also have `each`, `per_person` and `near`.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              anyOf:
              - type: number
                minimum: 0.0
              - $ref: '#/components/schemas/Near'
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
        search:
          type: boolean
          description: With false, the result is `start` with its pins, whatever that breaks.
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
        parent:
          type:
          - string
          - 'null'
          description: The id of a job whose line of re-plans this one joins.
        line:
          type:
          - string
          - 'null'
          pattern: ([0-9]{16}-)?[0-9a-f]{32}\Z
          description: The `line` of `parent`, so that this job joins it even if that one has expired.
        template:
          not: {}
          enum:
          - null
          description: Left out.
      required:
      - variables
      additionalProperties: false
    TimetableDay:
      type: object
      properties:
        id:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        weekday:
          type: string
          enum:
          - Mon
          - Tue
          - Wed
          - Thu
          - Fri
          - Sat
          - Sun
          description: For calendars. By default the one that its id names.
        week:
          type: integer
          minimum: 1
          maximum: 53
          description: 'Of weeks that alternate: 1 for A, 2 for B.'
        date:
          type: string
          x-format: date
          description: 'For calendars: the one date on which it falls.'
      required:
      - id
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
    TimetableTerm:
      type: object
      properties:
        from:
          type: string
          x-format: date
          description: The term's first date.
        to:
          type: string
          x-format: date
          description: The term's last date.
        pauses:
          type: boolean
          description: A whole week of holidays takes no turn among weeks that alternate.
      required:
      - from
      - to
      additionalProperties: false
    TimetableHoliday:
      type: object
      properties:
        name:
          type:
          - string
          - 'null'
          description: For your own use.
        from:
          type: string
          x-format: date
          description: Its first date.
        to:
          type: string
          x-format: date
          description: Its last date. By default it has only the one.
      required:
      - from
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
          description: Meetings beyond the first, per period and teacher, pupil or room. It is hard by default.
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
          description: Periods of unplaced meetings, which other rules ignore. It is hard by default.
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
          description: Periods taught inside some times, some rooms, or some rooms at some times.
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
          description: Periods taught outside some times or rooms.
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
          description: Pairs of meetings that are too few days apart.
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
          description: Pairs of meetings that are on one day, but not one right after the other.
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
          description: How far each pair of meetings lies outside the least and the most distance.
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
          description: Rooms beyond the first.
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
          description: Meetings that do not start with their neighbour's.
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
          description: Meetings that do not start right after their neighbour's, with no break or night between.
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
          description: Meetings that do not start after the end of their neighbour's.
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
          description: The periods that have a meeting.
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
          description: The meetings that are held, wholly or in part. With `rooms`, it measures each of those.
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
          description: The days that have a meeting.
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
          description: The days that have meetings both within some times and outside them.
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
          description: The different rooms, buildings, subjects or tags among the meetings.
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
          description: Periods past the most in each stretch with no free period or break.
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
          description: Free periods between a day's meetings. Closed and unavailable ones do not count.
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
          description: The days whose first meeting leaves periods free before it. Closed and unavailable ones do not count.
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
          description: The periods from the start of a day's first meeting to the end of its last.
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
          description: Periods too few between one day's last meeting and the next day's first.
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
          description: Meetings before which one of their teachers, or pupils, has another on that day.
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
          description: Meetings after which one of their teachers, or pupils, has another on that day.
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
          description: Changes of room or building within a day. A meeting without one is passed over.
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
          description: Changes of room or building with too few periods between the meetings.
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
          description: Periods in which a lesson of one kind starts too soon after one of another kind.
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
          description: In order. For calendars, a day may have a weekday or a date.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/TimetableDay'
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
          description: The date on which the timetable begins. Only for calendars.
        term:
          description: The dates through which it repeats, in calendars.
          anyOf:
          - $ref: '#/components/schemas/TimetableTerm'
          - type: 'null'
        holidays:
          type: array
          maxItems: 500
          description: Dates that a calendar leaves empty.
          items:
            $ref: '#/components/schemas/TimetableHoliday'
        zone:
          type:
          - string
          - 'null'
          description: Of `clock`, such as "Europe/Berlin". Without one, the reader's own.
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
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
        alternatives:
          description: Asks for good plans that really differ.
          anyOf:
          - $ref: '#/components/schemas/Alternatives'
          - type: 'null'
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
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family. A template''s
            may also have `each`, `per_person` and `near`.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              anyOf:
              - type: number
                minimum: 0.0
              - $ref: '#/components/schemas/Near'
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
        search:
          type: boolean
          description: With false, the result is `start` with its pins, whatever that breaks.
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
        parent:
          type:
          - string
          - 'null'
          description: The id of a job whose line of re-plans this one joins.
        line:
          type:
          - string
          - 'null'
          pattern: ([0-9]{16}-)?[0-9a-f]{32}\Z
          description: The `line` of `parent`, so that this job joins it even if that one has expired.
      required:
      - data
      - template
      additionalProperties: false
    RosterLeave:
      type: object
      properties:
        from:
          type: string
          x-format: date
          description: Its first date.
        to:
          type: string
          x-format: date
          description: Its last date. The first by default.
        hours:
          type: number
          description: What the whole of it counts towards `contract`. 0 by default.
        meta:
          description: Anything of your own. It is never read.
      required:
      - from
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
          description: Each is from a start up to an end. No shift that overlaps one is worked.
          items:
            type: array
            minItems: 2
            maxItems: 2
            items:
              type: string
              x-format: date-time
        leave:
          type: array
          description: Whole days on which they are unavailable.
          items:
            $ref: '#/components/schemas/RosterLeave'
        share:
          type: number
          minimum: 0.001
          maximum: 100.0
          description: Of a full post, for `balance` and `fair`. 1 by default.
        contract:
          type: number
          description: Their hours a week, for the rule `contract`.
        balance:
          type: number
          description: Hours that they have worked beyond their contract so far. Negative if they owe.
        wage:
          type: number
          minimum: 0.0
          maximum: 1000000000.0
          description: For each paid hour, in the rule `cost`.
      required:
      - id
      additionalProperties: false
    RosterBreak:
      type: object
      properties:
        minutes:
          type: integer
          description: Its length.
        after:
          description: 'Hours from the shift''s start to its own: [least, most].'
          anyOf:
          - type: number
          - type: array
            minItems: 2
            maxItems: 2
            items:
              type: number
        if_over:
          type: number
          description: Only a shift that lasts more hours than this has it.
        paid:
          type: boolean
          description: Whether it counts as paid hours. False by default.
      required:
      - after
      - minutes
      additionalProperties: false
    RosterShiftType:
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
          description: A time of day, or [earliest, latest] to choose from.
          anyOf:
          - type: string
          - type: array
            minItems: 2
            maxItems: 2
            items:
              type: string
        end:
          type: string
          description: A time of day, perhaps on the next day. With a range of `start` or `hours`, the latest.
        hours:
          description: Beside one `start` and an `end`, the paid hours. Otherwise its length, or [shortest, longest].
          anyOf:
          - type: number
          - type: array
            minItems: 2
            maxItems: 2
            items:
              type: number
        step:
          type: integer
          description: Minutes between the starts, lengths and breaks to choose from. 30 by default.
        breaks:
          type: array
          maxItems: 10
          description: The solver places each.
          items:
            $ref: '#/components/schemas/RosterBreak'
        needs:
          type: array
          description: Tags that each of its people must have.
          items:
            type: string
      required:
      - id
      - start
      additionalProperties: false
    RosterTypeDemand:
      type: object
      properties:
        type:
          description: The shift type.
          x-ids: shift_types
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        days:
          description: 'Weekdays or dates: "Mon-Fri". A date overrides its weekday. Every day by default.'
          anyOf:
          - type: string
          - type: array
            items:
              type: string
        min:
          type: integer
          minimum: 0
          maximum: 100000
          description: The people that it needs. 1 by default, or 0 if it is flexible or has a `max` of 0.
        ideal:
          type: integer
          minimum: 0
          maximum: 100000
          description: The people that it should have, if they can be spared.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most that it takes. By default `ideal` or `min`, and any number if it is flexible.
        needs:
          type: array
          description: Tags that each of its people must have. Other `needs` make another shift.
          items:
            type: string
        tags:
          type: array
          description: Further tags for its shifts.
          items:
            type: string
        meta:
          description: Anything of your own. It is never read.
      required:
      - type
      additionalProperties: false
    RosterCurve:
      type: object
      properties:
        id:
          description: By which `cover` and `ideal` select it.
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
        from:
          type: string
          description: 'When its first step begins: a date and time, or a time of day.'
        days:
          description: 'With a time of day: the weekdays or dates that have it. Every day by default.'
          anyOf:
          - type: string
          - type: array
            items:
              type: string
        step:
          type: integer
          description: The minutes in a step.
        min:
          type: array
          minItems: 1
          maxItems: 50000
          description: The people that each step needs.
          items:
            type: integer
            minimum: 0
            maximum: 100000
        ideal:
          type: array
          minItems: 1
          maxItems: 50000
          description: The people that each step should have, if they can be spared.
          items:
            type: integer
            minimum: 0
            maximum: 100000
        needs:
          type: array
          description: Only people with all these tags count.
          items:
            type: string
      required:
      - from
      - step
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
          x-format: date-time
          description: A date and time, in `zone` unless it has an offset.
        end:
          type: string
          x-format: date-time
          description: The same. It is not part of the shift.
        min:
          type: integer
          minimum: 0
          maximum: 100000
          description: The people that it needs. 1 by default.
        ideal:
          type: integer
          minimum: 0
          maximum: 100000
          description: The people that it should have, if they can be spared.
        max:
          type: integer
          minimum: 0
          maximum: 100000
          description: The most people that it takes. By default `ideal`, or else `min`.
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
          x-format: date-time
          description: As for a shift.
        end:
          type: string
          x-format: date-time
          description: As for a shift.
        type:
          description: Its shift type, whose id and tags count among its own.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        tags:
          type: array
          description: Words by which rules select it, as if it were in `shifts`. Required if a rule does.
          items:
            type: string
        hours:
          type: number
          description: Paid hours. By default those that elapse.
        breaks:
          type: array
          description: Each is from a start up to an end. No curve counts the person then.
          items:
            type: array
            minItems: 2
            maxItems: 2
            items:
              type: string
              x-format: date-time
        person_name:
          type:
          - string
          - 'null'
          description: As in a row. It is never read.
        shift_name:
          type:
          - string
          - 'null'
          description: As in a row. It is never read.
        type_name:
          type:
          - string
          - 'null'
          description: As in a row. It is never read.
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
        curves:
          anyOf:
          - type: array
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
          description: Places short of the `min` of each shift and each step of a curve. By default it has weight 1, at priority
            1.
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
        curves:
          description: Selects curves. All by default.
          anyOf:
          - type: array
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
    RosterIdealExcept:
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
        curves:
          anyOf:
          - type: array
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
    RosterIdealRule:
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
          - ideal
          description: Places short of the `ideal` of each shift, and of each step of a curve. By default it has weight 1.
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
        curves:
          description: Selects curves. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RosterIdealExcept'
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
          description: How many of the selected people work each shift.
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
    RosterWithExcept:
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
    RosterWithRule:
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
        beside:
          description: One of these must work the same shift.
          x-ids: people
          anyOf:
          - type: array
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
          - with
          description: Shifts that the selected people work without any of those in `beside`.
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
          $ref: '#/components/schemas/RosterWithExcept'
      required:
      - beside
      - rule
      additionalProperties: false
    RosterApartExcept:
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
    RosterApartRule:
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
          - apart
          description: The selected people on each shift, beyond the first.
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
          $ref: '#/components/schemas/RosterApartExcept'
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
          description: 'From a start up to an end: narrows the shifts to those that overlap it.'
          items:
            type: string
            x-format: date-time
        days:
          description: 'Narrows the shifts to those that start on these weekdays or dates: "Sat-Sun".'
          anyOf:
          - type: string
          - type: array
            items:
              type: string
        rule:
          type: string
          enum:
          - avoid
          description: Shifts worked.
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
          description: 'From a start up to an end: narrows the shifts to those that overlap it.'
          items:
            type: string
            x-format: date-time
        days:
          description: 'Narrows the shifts to those that start on these weekdays or dates: "Sat-Sun".'
          anyOf:
          - type: string
          - type: array
            items:
              type: string
        any:
          type: boolean
          description: One of the selected shifts will do for each person.
        rule:
          type: string
          enum:
          - want
          description: Shifts not worked.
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
        after:
          description: Only the rest after these shifts.
          x-ids: shifts
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        before:
          description: Only the rest before these shifts.
          x-ids: shifts
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        per:
          description: One such rest will do in each `week`, `day`, or n days running.
          anyOf:
          - type: string
            enum:
            - week
            - day
          - type: integer
            minimum: 1
            maximum: 1100
        rule:
          type: string
          enum:
          - rest
          description: Pairs of a person's shifts that are too close. With `per`, spans that lack one unbroken rest.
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
          x-ids: shifts
          anyOf:
          - type: array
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
          x-ids: shifts
          anyOf:
          - type: array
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
          description: Pairs of a shift in `first` and one in `then` on the next day.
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
          description: Each person's paid hours outside the limits.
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
          description: Each person's shifts outside the limits.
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
    RosterContractExcept:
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
    RosterContractRule:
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
        tolerance:
          type: number
          description: The hours above or below the contract that are free, in the whole plan. 0 by default.
        rule:
          type: string
          enum:
          - contract
          description: Hours by which each person's total, with leave, is further than `tolerance` from their contract.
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
          $ref: '#/components/schemas/RosterContractExcept'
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
          description: Days by which each run of working days is too short or too long.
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
          description: Days by which each run of days off is too short or too long.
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
          description: The most among those with a day in the plan, or in any `per` running.
        per:
          type: integer
          minimum: 1
          maximum: 157
          description: 'So many weekends running: 4.'
        rule:
          type: string
          enum:
          - weekends
          description: Each person's weekends with work beyond the limit.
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
          description: Weekends with just one day worked.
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
    RosterBalanceExcept:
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
    RosterBalanceRule:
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
          - weekends
          description: What is shared out. `hours` by default.
        max:
          type: number
          minimum: 0.0
          maximum: 100000.0
          description: The distance that is free. 0 by default.
        rule:
          type: string
          enum:
          - balance
          description: The square of each person's distance from their fair part, which goes by `share` and available days.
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
          $ref: '#/components/schemas/RosterBalanceExcept'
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
          description: The largest total less the smallest, with history, each divided by `share` and rounded down.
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
    RosterPremium:
      type: object
      properties:
        shifts:
          description: Only on these shifts.
          x-ids: shifts
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        days:
          description: 'Only on these weekdays or dates: "Sat-Sun". With `from`, those on which it begins.'
          anyOf:
          - type: string
          - type: array
            items:
              type: string
        from:
          type: string
          description: Only from this time of day.
        to:
          type: string
          description: Only until this time of day, perhaps on the next day.
        times:
          type: number
          minimum: 0.0
          maximum: 1000.0
          description: 'Of the wage: 1.5 is time and a half.'
        plus:
          type: number
          minimum: 0.0
          maximum: 1000000000.0
          description: Added for each paid hour.
      additionalProperties: false
    RosterCostExcept:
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
    RosterCostRule:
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
        premiums:
          type: array
          maxItems: 100
          description: Where several apply, each adds.
          items:
            $ref: '#/components/schemas/RosterPremium'
        max:
          type: number
          minimum: 0.0
          maximum: 1000000000000.0
          description: 'A budget: only the total beyond it counts.'
        rule:
          type: string
          enum:
          - cost
          description: Each person's `wage` times their paid hours, with premiums. Those without a wage cost nothing.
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
          $ref: '#/components/schemas/RosterCostExcept'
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
        shift_types:
          type: array
          description: Kinds of shift, such as early and night, for `demand`.
          items:
            anyOf:
            - $ref: '#/components/schemas/RosterShiftType'
        demand:
          type: array
          description: 'How many people are needed: for each shift type, or as a curve.'
          items:
            anyOf:
            - $ref: '#/components/schemas/RosterTypeDemand'
            - $ref: '#/components/schemas/RosterCurve'
        shifts:
          type: array
          description: Single shifts to fill. Each belongs to the day on which it starts.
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
          x-format: date
          description: The plan's first date. By default that of the first shift.
        to:
          type: string
          x-format: date
          description: The plan's last date. By default that of the last shift.
        rules:
          type: array
          description: Every rule applies, and none overrides another.
          items:
            anyOf:
            - $ref: '#/components/schemas/RosterCoverRule'
            - $ref: '#/components/schemas/RosterIdealRule'
            - $ref: '#/components/schemas/RosterMixRule'
            - $ref: '#/components/schemas/RosterWithRule'
            - $ref: '#/components/schemas/RosterApartRule'
            - $ref: '#/components/schemas/RosterAvoidRule'
            - $ref: '#/components/schemas/RosterWantRule'
            - $ref: '#/components/schemas/RosterRestRule'
            - $ref: '#/components/schemas/RosterNotAfterRule'
            - $ref: '#/components/schemas/RosterHoursRule'
            - $ref: '#/components/schemas/RosterShiftsRule'
            - $ref: '#/components/schemas/RosterContractRule'
            - $ref: '#/components/schemas/RosterWorkRunRule'
            - $ref: '#/components/schemas/RosterOffRunRule'
            - $ref: '#/components/schemas/RosterWeekendsRule'
            - $ref: '#/components/schemas/RosterWholeWeekendsRule'
            - $ref: '#/components/schemas/RosterBalanceRule'
            - $ref: '#/components/schemas/RosterFairRule'
            - $ref: '#/components/schemas/RosterCostRule'
      required:
      - people
      additionalProperties: false
    RosterRequest:
      type: object
      properties:
        data:
          description: Gives shifts to people, under rules on cover, rest, hours, contracts, weekends, fairness and wages.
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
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
        alternatives:
          description: Asks for good plans that really differ.
          anyOf:
          - $ref: '#/components/schemas/Alternatives'
          - type: 'null'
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
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family. A template''s
            may also have `each`, `per_person` and `near`.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              anyOf:
              - type: number
                minimum: 0.0
              - $ref: '#/components/schemas/Near'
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
        search:
          type: boolean
          description: With false, the result is `start` with its pins, whatever that breaks.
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
        parent:
          type:
          - string
          - 'null'
          description: The id of a job whose line of re-plans this one joins.
        line:
          type:
          - string
          - 'null'
          pattern: ([0-9]{16}-)?[0-9a-f]{32}\Z
          description: The `line` of `parent`, so that this job joins it even if that one has expired.
      required:
      - data
      - template
      additionalProperties: false
    ScheduleLag:
      type: object
      properties:
        min:
          description: The least time from that one's end. 0 by default; below 0 they may overlap.
          anyOf:
          - type: integer
            minimum: -10000000000000
            maximum: 10000000000000
          - type: string
            x-minimum: '-10000000000000'
            x-maximum: '10000000000000'
            x-format: duration
        max:
          description: The most time from that one's end. No limit by default.
          anyOf:
          - type: integer
            minimum: -10000000000000
            maximum: 10000000000000
          - type: string
            x-minimum: '-10000000000000'
            x-maximum: '10000000000000'
            x-format: duration
          - type: 'null'
        task:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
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
          description: Required, unless `machines` gives the durations.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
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
              anyOf:
              - type: integer
                minimum: 0
                maximum: 10000000000000
              - type: string
                x-minimum: '0'
                x-maximum: '10000000000000'
                x-format: duration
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
        needs:
          type: array
          description: It takes one worker who has all these tags, or this id.
          x-ids: workers
          items:
            type: string
        pausable:
          type: boolean
          description: It stops while its machine, worker or resources are closed, and then goes on.
        unattended:
          type: boolean
          description: It must start in open hours, and then runs on by itself.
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
          description: None of its tasks starts earlier. 0 by default.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-format: date-time
        due:
          description: When its last task should end. A date alone is the end of that day.
          anyOf:
          - type: integer
            minimum: -10000000000000
            maximum: 10000000000000
          - type: string
            x-format: date-time
          - type: 'null'
        importance:
          type: number
          minimum: 0.0
          maximum: 1000000000.0
          description: Multiplies its time late or early. 1 by default.
        skip_cost:
          type:
          - number
          - 'null'
          minimum: 0.0
          maximum: 1000000000.0
          description: 'Makes it optional: the cost of leaving it out, against time late if any job can be.'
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
        calendar:
          description: When it is open. Always by default.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        unavailable:
          type: array
          description: Downtime. Each is `[start, end)`, or a date for that whole day.
          items:
            anyOf:
            - type: array
              items:
                anyOf:
                - type: integer
                  minimum: 0
                  maximum: 10000000000000
                - type: string
                  x-format: date-time
            - type: string
              x-format: date
      required:
      - id
      additionalProperties: false
    ScheduleCrew:
      type: object
      properties:
        calendar:
          description: When these are there. Always by default.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        count:
          type: integer
          minimum: 0
          maximum: 1000000000
          description: How many. Counts add up where their calendars overlap.
      required:
      - count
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
          description: The most that its tasks may use together. A list gives it shift by shift.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 1000000000
          - type: array
            items:
              $ref: '#/components/schemas/ScheduleCrew'
        calendar:
          description: When it is open. Always by default.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        unavailable:
          type: array
          description: When no task may use it. Each is `[start, end)`, or a date for that whole day.
          items:
            anyOf:
            - type: array
              items:
                anyOf:
                - type: integer
                  minimum: 0
                  maximum: 10000000000000
                - type: string
                  x-format: date-time
            - type: string
              x-format: date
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
          description: The least gap between a task and the very next on its machine.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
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
        uses:
          type: object
          description: How much of each resource it holds, such as a setter.
          additionalProperties:
            type: integer
            minimum: 0
            maximum: 1000000000
        attended:
          type: boolean
          description: It needs open hours, as a task does. So it is by default if it has `uses` or is `pausable`.
        pausable:
          type: boolean
          description: It stops while its machine or resources are closed, and then goes on.
        meta:
          description: Anything of your own. It is never read.
      required:
      - from
      - time
      - to
      additionalProperties: false
    ScheduleWorker:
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
        calendar:
          description: When they are at work. Always by default.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        unavailable:
          type: array
          description: Leave and sickness. Each is `[start, end)`, or a date for that whole day.
          items:
            anyOf:
            - type: array
              items:
                anyOf:
                - type: integer
                  minimum: 0
                  maximum: 10000000000000
                - type: string
                  x-format: date-time
            - type: string
              x-format: date
      required:
      - id
      additionalProperties: false
    ScheduleCalendar:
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
        weekly:
          type: object
          description: 'Local hours by day, as `{"Mon-Fri": [["06:00", "22:00"]]}`. They may pass midnight.'
          additionalProperties:
            type: array
            items:
              type: array
              minItems: 2
              maxItems: 2
              items:
                type: string
        closed:
          type: array
          description: Holidays and shutdowns. Each is `[start, end)`, or a date for that whole day.
          items:
            anyOf:
            - type: array
              items:
                anyOf:
                - type: integer
                  minimum: 0
                  maximum: 10000000000000
                - type: string
                  x-format: date-time
            - type: string
              x-format: date
        open:
          type: array
          description: Overtime. It holds even where `closed` says otherwise. Each is `[start, end)`, or a date for that whole
            day.
          items:
            anyOf:
            - type: array
              items:
                anyOf:
                - type: integer
                  minimum: 0
                  maximum: 10000000000000
                - type: string
                  x-format: date-time
            - type: string
              x-format: date
      required:
      - id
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
          description: A deadline. A hard rule needs one; for a soft rule it is 0 by default.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-format: date-time
        rule:
          type: string
          enum:
          - makespan
          description: The latest end, past `max`.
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
          description: Each job's time past `due`, times its importance. Hard, it is a deadline.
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
          description: Each job's time before `due`, times its importance.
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
          description: The total setup time.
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
          description: The number of tasks on `machines`.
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
          description: The number of tasks on other machines than `machines`.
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
    ScheduleSkipExcept:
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
    ScheduleSkipRule:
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
          - skip
          description: The `skip_cost` of each job that is left out. Hard, it keeps them in the plan.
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
          $ref: '#/components/schemas/ScheduleSkipExcept'
      required:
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
        origin:
          type:
          - string
          - 'null'
          format: date-time
          description: The date and time of 0. The unit is then the minute, and times may be dates.
        zone:
          type:
          - string
          - 'null'
          description: Of local times, such as "Europe/Berlin". The offset of `origin` by default.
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
        workers:
          type: array
          description: People whom a task's `needs` chooses by their tags.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/ScheduleWorker'
        calendars:
          type: array
          description: Open hours, which machines, resources and workers name.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/ScheduleCalendar'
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
            - $ref: '#/components/schemas/ScheduleSkipRule'
      required:
      - tasks
      additionalProperties: false
    ScheduleRequest:
      type: object
      properties:
        data:
          description: Tasks on machines and resources, with due dates, calendars, workers and setups.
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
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
        alternatives:
          description: Asks for good plans that really differ.
          anyOf:
          - $ref: '#/components/schemas/Alternatives'
          - type: 'null'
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
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family. A template''s
            may also have `each`, `per_person` and `near`.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              anyOf:
              - type: number
                minimum: 0.0
              - $ref: '#/components/schemas/Near'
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
        search:
          type: boolean
          description: With false, the result is `start` with its pins, whatever that breaks.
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
        parent:
          type:
          - string
          - 'null'
          description: The id of a job whose line of re-plans this one joins.
        line:
          type:
          - string
          - 'null'
          pattern: ([0-9]{16}-)?[0-9a-f]{32}\Z
          description: The `line` of `parent`, so that this job joins it even if that one has expired.
      required:
      - data
      - template
      additionalProperties: false
    RoutesPlace:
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
        lat:
          type:
          - number
          - 'null'
          minimum: -90.0
          maximum: 90.0
          description: Degrees north.
        lon:
          type:
          - number
          - 'null'
          minimum: -180.0
          maximum: 180.0
          description: Degrees east.
      required:
      - id
      additionalProperties: false
    RoutesTravel:
      type: object
      properties:
        distance:
          type:
          - array
          - 'null'
          description: From each place to each, in the order of `places`. Null where there is no way.
          x-axes: places
          items:
            type: array
            items:
              type:
              - number
              - 'null'
              minimum: 0.0
              maximum: 1000000000000.0
        duration:
          type:
          - array
          - 'null'
          description: The same for times, which are rounded up. Without either matrix, travel is in straight lines.
          x-axes: places
          items:
            type: array
            items:
              type:
              - number
              - 'null'
              minimum: 0.0
              maximum: 1000000000000.0
        unit:
          type:
          - string
          - 'null'
          enum:
          - minutes
          - seconds
          - null
          description: Of `duration`, in a plan that counts minutes.
        speed:
          type:
          - number
          - 'null'
          minimum: 0.001
          maximum: 1000000000000.0
          description: Distance an hour, in a plan that counts minutes; km an hour for straight lines. 60 by default.
      additionalProperties: false
    RoutesBreak:
      type: object
      properties:
        duration:
          description: How long it lasts.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
        window:
          type: array
          minItems: 2
          maxItems: 2
          description: '`[from, to]`. The whole break lies within it.'
          items:
            anyOf:
            - type: integer
              minimum: 0
              maximum: 10000000000000
            - type: string
              x-format: date-time
            - type: 'null'
      required:
      - duration
      - window
      additionalProperties: false
    RoutesVehicle:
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
          description: Where it sets out. Null for its first visit.
          x-ids: places
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        end:
          description: Where it ends; `start` by default. Null for its last visit.
          x-ids: places
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        hours:
          description: 'When it may be out: `[from, to]`, or one for each day. At any time by default.'
          anyOf:
          - type: array
            items:
              type: array
              minItems: 2
              maxItems: 2
              items:
                anyOf:
                - type: integer
                  minimum: 0
                  maximum: 10000000000000
                - type: string
                  x-format: date-time
                - type: 'null'
          - type: array
            minItems: 2
            maxItems: 2
            items:
              anyOf:
              - type: integer
                minimum: 0
                maximum: 10000000000000
              - type: string
                x-format: date-time
              - type: 'null'
          - type: 'null'
        max_duration:
          description: The most time from leaving to returning, each day.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
          - type: 'null'
        capacity:
          description: 'What it can carry: a number, or one for each kind of load. No limit by default.'
          anyOf:
          - type: number
            minimum: 0.0
            maximum: 1000000000000.0
          - type: array
            items:
              type: number
              minimum: 0.0
              maximum: 1000000000000.0
          - type: object
            additionalProperties:
              type: number
              minimum: 0.0
              maximum: 1000000000000.0
          - type: 'null'
        fixed_cost:
          type:
          - number
          - 'null'
          minimum: 0.0
          maximum: 1000000000000.0
          description: The cost of using it at all.
        breaks:
          type:
          - array
          - 'null'
          description: Each is taken between visits, or on the road.
          items:
            $ref: '#/components/schemas/RoutesBreak'
      required:
      - id
      - start
      additionalProperties: false
    RoutesLag:
      type: object
      properties:
        min:
          description: The least time from that one's end. 0 by default; below 0 they may overlap.
          anyOf:
          - type: integer
            minimum: -10000000000000
            maximum: 10000000000000
          - type: string
            x-minimum: '-10000000000000'
            x-maximum: '10000000000000'
            x-format: duration
        max:
          description: The most time from that one's end. No limit by default.
          anyOf:
          - type: integer
            minimum: -10000000000000
            maximum: 10000000000000
          - type: string
            x-minimum: '-10000000000000'
            x-maximum: '10000000000000'
            x-format: duration
          - type: 'null'
        visit:
          description: The visit that comes first.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
      required:
      - visit
      additionalProperties: false
    RoutesVisit:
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
        place:
          description: Where it is. By default, the place with the same id.
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - type: 'null'
        duration:
          description: How long it takes. 0 by default.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
          - type: 'null'
        load:
          description: What it takes of the capacity. Below 0, it puts off what a pickup took on.
          anyOf:
          - type: number
            minimum: -1000000000000.0
            maximum: 1000000000000.0
          - type: array
            items:
              type: number
              minimum: -1000000000000.0
              maximum: 1000000000000.0
          - type: object
            additionalProperties:
              type: number
              minimum: -1000000000000.0
              maximum: 1000000000000.0
          - type: 'null'
        windows:
          description: It starts within one of these, each `[from, to]` with both ends included.
          anyOf:
          - type: array
            items:
              type: array
              minItems: 2
              maxItems: 2
              items:
                anyOf:
                - type: integer
                  minimum: 0
                  maximum: 10000000000000
                - type: string
                  x-format: date-time
                - type: 'null'
          - type: array
            minItems: 2
            maxItems: 2
            items:
              anyOf:
              - type: integer
                minimum: 0
                maximum: 10000000000000
              - type: string
                x-format: date-time
              - type: 'null'
          - type: 'null'
        needs:
          type:
          - array
          - 'null'
          description: Tags that its vehicle must have.
          items:
            type: string
        vehicles:
          description: The ids or tags of those that may serve it. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
          - type: 'null'
        after:
          description: Visits that must be served, and have ended, before it starts.
          x-ids: visits
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
          - $ref: '#/components/schemas/RoutesLag'
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
              - $ref: '#/components/schemas/RoutesLag'
          - type: 'null'
        same_vehicle_as:
          description: One vehicle serves them all, or none is served.
          x-ids: visits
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
          - type: 'null'
        together_with:
          description: They start at once, each with a vehicle of its own, or none is served.
          x-ids: visits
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
          - type: 'null'
        skip_cost:
          type:
          - number
          - 'null'
          minimum: 0.0
          maximum: 1000000000000.0
          description: 'Makes it optional: what it costs to leave it out.'
      required:
      - id
      additionalProperties: false
    RoutesServedExcept:
      type: object
      properties:
        visits:
          anyOf:
          - type: array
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
    RoutesServedRule:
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
          - served
          description: The visits that are left out, of those without a `skip_cost`.
        visits:
          description: Selects visits. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesServedExcept'
      required:
      - rule
      additionalProperties: false
    RoutesDistanceExcept:
      type: object
      properties:
        vehicles:
          anyOf:
          - type: array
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
    RoutesDistanceRule:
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
          type:
          - number
          - 'null'
          minimum: 0.0
          description: Counts only what lies above this, each day.
        rule:
          type: string
          enum:
          - distance
          description: How far each vehicle drives.
        vehicles:
          description: Selects vehicles. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesDistanceExcept'
      required:
      - rule
      additionalProperties: false
    RoutesDurationExcept:
      type: object
      properties:
        vehicles:
          anyOf:
          - type: array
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
    RoutesDurationRule:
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
          description: Counts only what lies above this, each day.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
          - type: 'null'
        rule:
          type: string
          enum:
          - duration
          description: How long each vehicle is out, waiting and breaks included.
        vehicles:
          description: Selects vehicles. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesDurationExcept'
      required:
      - rule
      additionalProperties: false
    RoutesLateExcept:
      type: object
      properties:
        visits:
          anyOf:
          - type: array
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
    RoutesLateRule:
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
          description: Counts only what lies above this. 0 by default.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
        rule:
          type: string
          enum:
          - late
          description: How long after its last window each visit starts. With this rule, that window's end is no longer hard.
        visits:
          description: Selects visits. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesLateExcept'
      required:
      - rule
      additionalProperties: false
    RoutesOvertimeExcept:
      type: object
      properties:
        vehicles:
          anyOf:
          - type: array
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
    RoutesOvertimeRule:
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
          description: Counts only what lies above this, each day. 0 by default.
          anyOf:
          - type: integer
            minimum: 0
            maximum: 10000000000000
          - type: string
            x-minimum: '0'
            x-maximum: '10000000000000'
            x-format: duration
        rule:
          type: string
          enum:
          - overtime
          description: How long after its hours each vehicle returns. With this rule, their end is no longer hard.
        vehicles:
          description: Selects vehicles. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesOvertimeExcept'
      required:
      - rule
      additionalProperties: false
    RoutesBalanceExcept:
      type: object
      properties:
        vehicles:
          anyOf:
          - type: array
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
    RoutesBalanceRule:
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
          - duration
          - distance
          - visits
          - work
          description: '`duration` by default. `work` is time at visits.'
        tolerance:
          type: integer
          minimum: 0
          description: So much either way is not counted. 0 by default.
        rule:
          type: string
          enum:
          - balance
          description: The squared distance of each vehicle from its fair part of the whole, which goes by the length of its
            hours.
        vehicles:
          description: Selects vehicles. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesBalanceExcept'
      required:
      - rule
      additionalProperties: false
    RoutesAvoidExcept:
      type: object
      properties:
        visits:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        vehicles:
          anyOf:
          - type: array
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
    RoutesAvoidRule:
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
          - avoid
          description: The selected visits that the selected vehicles serve.
        visits:
          description: Selects visits. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        vehicles:
          description: Selects vehicles. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesAvoidExcept'
      required:
      - rule
      additionalProperties: false
    RoutesOnlyExcept:
      type: object
      properties:
        visits:
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        vehicles:
          anyOf:
          - type: array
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
    RoutesOnlyRule:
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
          - only
          description: The selected visits that any but the selected vehicles serve.
        visits:
          description: Selects visits. All by default.
          anyOf:
          - type: array
            items:
              anyOf:
              - type: string
                minLength: 1
                maxLength: 200
              - type: integer
          - type: string
            enum:
            - all
        vehicles:
          description: Selects vehicles. All by default.
          anyOf:
          - type: array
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
          $ref: '#/components/schemas/RoutesOnlyExcept'
      required:
      - rule
      additionalProperties: false
    Routes:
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
        origin:
          type:
          - string
          - 'null'
          format: date-time
          description: The date and time of 0. The unit is then the minute, and times may be dates.
        zone:
          type:
          - string
          - 'null'
          description: Of local times, such as "Europe/Berlin". The offset of `origin` by default.
        places:
          type: array
          description: Depots, homes and customers' addresses.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/RoutesPlace'
        travel:
          description: How far apart the places are.
          anyOf:
          - $ref: '#/components/schemas/RoutesTravel'
          - type: 'null'
        vehicles:
          type: array
          description: Vans, or the people who go out.
          items:
            anyOf:
            - $ref: '#/components/schemas/RoutesVehicle'
        visits:
          type: array
          description: The jobs and deliveries.
          items:
            anyOf:
            - type: string
              minLength: 1
              maxLength: 200
            - type: integer
            - $ref: '#/components/schemas/RoutesVisit'
        rules:
          type: array
          description: Every rule applies, and none overrides another.
          items:
            anyOf:
            - $ref: '#/components/schemas/RoutesServedRule'
            - $ref: '#/components/schemas/RoutesDistanceRule'
            - $ref: '#/components/schemas/RoutesDurationRule'
            - $ref: '#/components/schemas/RoutesLateRule'
            - $ref: '#/components/schemas/RoutesOvertimeRule'
            - $ref: '#/components/schemas/RoutesBalanceRule'
            - $ref: '#/components/schemas/RoutesAvoidRule'
            - $ref: '#/components/schemas/RoutesOnlyRule'
      required:
      - places
      - vehicles
      - visits
      additionalProperties: false
    RoutesRequest:
      type: object
      properties:
        data:
          description: 'Visits and deliveries: which vehicle serves each, in what order, and when.'
          $ref: '#/components/schemas/Routes'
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
          - routes
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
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
        alternatives:
          description: Asks for good plans that really differ.
          anyOf:
          - $ref: '#/components/schemas/Alternatives'
          - type: 'null'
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
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family. A template''s
            may also have `each`, `per_person` and `near`.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              anyOf:
              - type: number
                minimum: 0.0
              - $ref: '#/components/schemas/Near'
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
        search:
          type: boolean
          description: With false, the result is `start` with its pins, whatever that breaks.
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
        parent:
          type:
          - string
          - 'null'
          description: The id of a job whose line of re-plans this one joins.
        line:
          type:
          - string
          - 'null'
          pattern: ([0-9]{16}-)?[0-9a-f]{32}\Z
          description: The `line` of `parent`, so that this job joins it even if that one has expired.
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
        past:
          type: boolean
          description: A hard rule that the past alone breaks. It is reported, and no longer required.
        new:
          type: boolean
          description: 'In a check of a job: the job''s own plan did not have it, or not so badly.'
        actual:
          type: number
          description: 'Of a limit: the figure that the plan has.'
        limit:
          type: number
        target:
          type: number
          description: 'Of a roster''s `balance` or `contract`: the figure that is aimed for.'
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
    Improvement:
      type: object
      properties:
        seconds:
          type: number
          description: Into the job, when the solution was found.
        objective:
          type:
          - number
          - 'null'
        levels:
          type: array
          items:
            $ref: '#/components/schemas/Level'
      required:
      - objective
      - seconds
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
    Alternative:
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
        shifts:
          type: array
          description: 'Of a roster: its shifts, with those that `demand` makes.'
          items:
            type: object
            additionalProperties: {}
        coverage:
          type: array
          description: 'Of a roster: the people at work in each step of each curve.'
          items:
            type: object
            additionalProperties: {}
        targets:
          type: array
          description: 'Of a roster: each person''s figures for `balance` and `contract`.'
          items:
            type: object
            additionalProperties: {}
        origin:
          type:
          - string
          - 'null'
          description: 'Of a schedule or routes with dates: when minute 0 is.'
        jobs:
          type: array
          description: Of a schedule with dates or calendars, as are the next four.
          items:
            type: object
            additionalProperties: {}
        closed:
          type: object
          description: When each machine, resource and worker is closed.
          additionalProperties: {}
        unavailable:
          type: object
          description: The part of that which is its own `unavailable`.
          additionalProperties: {}
        capacity:
          type: object
          description: Of each resource whose capacity varies, from each time on.
          additionalProperties: {}
        usage:
          type: object
          description: Of each resource, from each time on.
          additionalProperties: {}
        tours:
          type: array
          description: 'Of routes: each vehicle''s day.'
          items:
            type: object
            additionalProperties: {}
        windows:
          type: object
          description: 'Of routes: each visit''s windows, in the plan''s unit.'
          additionalProperties: {}
        max_violation:
          type:
          - number
          - 'null'
          description: 'With real variables: the worst miss of a hard constraint.'
        solution:
          type: object
          additionalProperties: {}
        rows:
          type: array
          items:
            type: object
            additionalProperties: {}
        output:
          type: object
          additionalProperties: {}
      required:
      - solution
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
        shifts:
          type: array
          description: 'Of a roster: its shifts, with those that `demand` makes.'
          items:
            type: object
            additionalProperties: {}
        coverage:
          type: array
          description: 'Of a roster: the people at work in each step of each curve.'
          items:
            type: object
            additionalProperties: {}
        targets:
          type: array
          description: 'Of a roster: each person''s figures for `balance` and `contract`.'
          items:
            type: object
            additionalProperties: {}
        origin:
          type:
          - string
          - 'null'
          description: 'Of a schedule or routes with dates: when minute 0 is.'
        jobs:
          type: array
          description: Of a schedule with dates or calendars, as are the next four.
          items:
            type: object
            additionalProperties: {}
        closed:
          type: object
          description: When each machine, resource and worker is closed.
          additionalProperties: {}
        unavailable:
          type: object
          description: The part of that which is its own `unavailable`.
          additionalProperties: {}
        capacity:
          type: object
          description: Of each resource whose capacity varies, from each time on.
          additionalProperties: {}
        usage:
          type: object
          description: Of each resource, from each time on.
          additionalProperties: {}
        tours:
          type: array
          description: 'Of routes: each vehicle''s day.'
          items:
            type: object
            additionalProperties: {}
        windows:
          type: object
          description: 'Of routes: each visit''s windows, in the plan''s unit.'
          additionalProperties: {}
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
        improvements:
          type: array
          description: The cost over time, if it fell.
          items:
            $ref: '#/components/schemas/Improvement'
        dzn:
          type: string
          description: 'Of a FlatZinc model: the solution as a FlatZinc solver prints it.'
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
            - $ref: '#/components/schemas/RoutesRow'
            - type: object
              description: Of a plain model's `rows`.
        output:
          type:
          - object
          - 'null'
          description: The definitions that `output` named.
          additionalProperties: {}
        alternatives:
          type: array
          description: Best first. The first is `solution`.
          items:
            $ref: '#/components/schemas/Alternative'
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
        parent:
          type:
          - string
          - 'null'
          description: The job that this one re-plans.
        line:
          type: string
          description: The same for a first job and all its re-plans.
        generation:
          type: integer
          description: 0 for a first job. A later job of its line has a higher one.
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
      - generation
      - id
      - line
      - name
      - parent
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
        candidates:
          type:
          - object
          - 'null'
          description: 'Of a template: ranks who or what could take one row, such as `{"shift": "s1"}`.'
          additionalProperties: {}
        patch:
          type:
          - object
          - 'null'
          description: A JSON merge patch of `data`. A list of records is addressed by id, and `rules` by name.
          additionalProperties: {}
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
      additionalProperties: false
    Candidate:
      type: object
      properties:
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
        set:
          type: object
          description: The edits that take it, for a check or a re-plan.
          additionalProperties: {}
        feasible:
          type: boolean
          description: It takes part in breaking no hard instance.
      required:
      - delta
      - feasible
      - set
      - violations
      additionalProperties: true
    Suggestion:
      type: object
      properties:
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
        value: {}
        also:
          type: array
          description: What else moves.
          items:
            $ref: '#/components/schemas/Change'
        feasible:
          type: boolean
          description: No hard instance is broken afterwards.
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
        shifts:
          type: array
          description: 'Of a roster: its shifts, with those that `demand` makes.'
          items:
            type: object
            additionalProperties: {}
        coverage:
          type: array
          description: 'Of a roster: the people at work in each step of each curve.'
          items:
            type: object
            additionalProperties: {}
        targets:
          type: array
          description: 'Of a roster: each person''s figures for `balance` and `contract`.'
          items:
            type: object
            additionalProperties: {}
        origin:
          type:
          - string
          - 'null'
          description: 'Of a schedule or routes with dates: when minute 0 is.'
        jobs:
          type: array
          description: Of a schedule with dates or calendars, as are the next four.
          items:
            type: object
            additionalProperties: {}
        closed:
          type: object
          description: When each machine, resource and worker is closed.
          additionalProperties: {}
        unavailable:
          type: object
          description: The part of that which is its own `unavailable`.
          additionalProperties: {}
        capacity:
          type: object
          description: Of each resource whose capacity varies, from each time on.
          additionalProperties: {}
        usage:
          type: object
          description: Of each resource, from each time on.
          additionalProperties: {}
        tours:
          type: array
          description: 'Of routes: each vehicle''s day.'
          items:
            type: object
            additionalProperties: {}
        windows:
          type: object
          description: 'Of routes: each visit''s windows, in the plan''s unit.'
          additionalProperties: {}
        max_violation:
          type:
          - number
          - 'null'
          description: 'With real variables: the worst miss of a hard constraint.'
        rows:
          type: array
          description: The checked plan as a flat list, if it is complete.
          items:
            type: object
            additionalProperties: {}
        candidates:
          type: array
          description: Best first.
          items:
            $ref: '#/components/schemas/Candidate'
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
    Replan:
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
        template:
          type: string
          enum:
          - timetable
          - roster
          - schedule
          - routes
          description: A ready model. `data` then holds its records.
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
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
        alternatives:
          description: Asks for good plans that really differ.
          anyOf:
          - $ref: '#/components/schemas/Alternatives'
          - type: 'null'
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
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
        change_cost:
          description: 'The soft cost of each variable that differs from `start`: one for all, or one for each family. A template''s
            may also have `each`, `per_person` and `near`.'
          anyOf:
          - type: number
            minimum: 0.0
          - type: object
            additionalProperties:
              anyOf:
              - type: number
                minimum: 0.0
              - $ref: '#/components/schemas/Near'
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
        search:
          type: boolean
          description: With false, the result is `start` with its pins, whatever that breaks.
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
        parent:
          type:
          - string
          - 'null'
          description: The id of a job whose line of re-plans this one joins.
        line:
          type:
          - string
          - 'null'
          pattern: ([0-9]{16}-)?[0-9a-f]{32}\Z
          description: The `line` of `parent`, so that this job joins it even if that one has expired.
        patch:
          type:
          - object
          - 'null'
          description: A JSON merge patch of `data`. A list of records is addressed by id, and `rules` by name.
          additionalProperties: {}
        set:
          type:
          - object
          - 'null'
          description: Values to change by hand, shaped as a solution. They are pinned.
          additionalProperties: {}
      additionalProperties: false
    Line:
      type: object
      properties:
        jobs:
          type: array
          description: Oldest first.
          items:
            $ref: '#/components/schemas/Job'
      required:
      - jobs
      additionalProperties: false
    MovedRow:
      type: object
      properties:
        from:
          type: object
          additionalProperties: {}
        to:
          type: object
          additionalProperties: {}
      required:
      - from
      - to
      additionalProperties: false
    Diff:
      type: object
      properties:
        added:
          type: array
          description: The rows that only the other job has.
          items:
            type: object
            additionalProperties: {}
        removed:
          type: array
          description: Those that only this job has.
          items:
            type: object
            additionalProperties: {}
        moved:
          type: array
          items:
            $ref: '#/components/schemas/MovedRow'
        costs:
          type: object
          description: How much more each rule costs in the other.
          additionalProperties:
            type: number
        objective:
          type:
          - number
          - 'null'
          description: The same for the objective.
        levels:
          type: array
          description: And for each priority above 0.
          items:
            $ref: '#/components/schemas/Level'
        changes:
          type: array
          description: The variables that differ.
          items:
            $ref: '#/components/schemas/Change'
      required:
      - added
      - changes
      - costs
      - levels
      - moved
      - objective
      - removed
      additionalProperties: true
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
    Subscription:
      type: object
      properties:
        id:
          type: string
        only:
          type: object
          description: 'Whose events it has, such as `{"person": "n1"}`. Empty for all.'
          additionalProperties: {}
        url:
          type: string
          description: The path to subscribe to. Whoever has it can read these events.
      required:
      - id
      - only
      - url
      additionalProperties: true
    Calendar:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        job:
          type: string
          description: The job that was published last. It may have expired since.
        published_at:
          type: string
          format: date-time
        expires_at:
          type: string
          format: date-time
        subscriptions:
          type: array
          items:
            $ref: '#/components/schemas/Subscription'
      required:
      - expires_at
      - id
      - job
      - name
      - published_at
      - subscriptions
      additionalProperties: true
    CalendarList:
      type: object
      properties:
        calendars:
          type: array
          description: The latest published comes first.
          items:
            $ref: '#/components/schemas/Calendar'
      required:
      - calendars
      additionalProperties: false
    SubscriptionRequest:
      type: object
      properties:
        teacher:
          description: 'Of a timetable: only this teacher''s meetings.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        group:
          description: 'Of a timetable: only the meetings that some of this group''s pupils attend.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        room:
          description: 'Of a timetable: only the meetings in this room.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        person:
          description: 'Of a roster: only this person''s shifts.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        machine:
          description: 'Of a schedule: only the tasks on this machine.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        job:
          description: 'Of a schedule: only this job''s tasks.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        resource:
          description: 'Of a schedule: only the tasks that use this resource.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        vehicle:
          description: 'Of routes: only this vehicle''s visits.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
        worker:
          description: 'Of a schedule: only the tasks of this worker.'
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: integer
      additionalProperties: false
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
        set:
          type:
          - object
          - 'null'
          description: Edits to lay over it. A template adds what follows from them.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        candidates:
          type:
          - object
          - 'null'
          description: 'Of a template: ranks who or what could take one row, such as `{"shift": "s1"}`.'
          additionalProperties: {}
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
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
        set:
          type:
          - object
          - 'null'
          description: Edits to lay over it. A template adds what follows from them.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        candidates:
          type:
          - object
          - 'null'
          description: 'Of a template: ranks who or what could take one row, such as `{"shift": "s1"}`.'
          additionalProperties: {}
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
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
        set:
          type:
          - object
          - 'null'
          description: Edits to lay over it. A template adds what follows from them.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        candidates:
          type:
          - object
          - 'null'
          description: 'Of a template: ranks who or what could take one row, such as `{"shift": "s1"}`.'
          additionalProperties: {}
        data:
          description: Gives shifts to people, under rules on cover, rest, hours, contracts, weekends, fairness and wages.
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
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
        set:
          type:
          - object
          - 'null'
          description: Edits to lay over it. A template adds what follows from them.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        candidates:
          type:
          - object
          - 'null'
          description: 'Of a template: ranks who or what could take one row, such as `{"shift": "s1"}`.'
          additionalProperties: {}
        data:
          description: Tasks on machines and resources, with due dates, calendars, workers and setups.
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
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
      required:
      - data
      - solution
      - template
      additionalProperties: false
    RoutesCheckRequest:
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
        set:
          type:
          - object
          - 'null'
          description: Edits to lay over it. A template adds what follows from them.
          additionalProperties: {}
        suggest:
          description: Ranks the values that one variable could take.
          anyOf:
          - $ref: '#/components/schemas/Suggest'
          - type: 'null'
        candidates:
          type:
          - object
          - 'null'
          description: 'Of a template: ranks who or what could take one row, such as `{"shift": "s1"}`.'
          additionalProperties: {}
        data:
          description: 'Visits and deliveries: which vehicle serves each, in what order, and when.'
          $ref: '#/components/schemas/Routes'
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
          - routes
        flatzinc:
          type: string
          description: A whole model in FlatZinc, in place of all the other keys of a problem.
        waive:
          type: array
          description: Constraint instances to leave out, as a violation names them.
          items:
            $ref: '#/components/schemas/Waiver'
        now:
          description: 'Of a template: what began before this stays as it was, and nothing else begins before it.'
          anyOf:
          - type: string
          - type: number
          - type: 'null'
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
        lesson_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        room_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        teacher_names:
          type: array
          description: Only if some record of that list has a name.
          items:
            type: string
        group_names:
          type: array
          description: Only if some record of that list has a name.
          items:
            type: string
        extra_room_names:
          type: array
          description: Only if some record of that list has a name.
          items:
            type: string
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
        type:
          description: Its shift type. Only if there are `shift_types`.
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        breaks:
          type: array
          description: Each is `[start, end)`. Only if some type has breaks.
          items:
            type: array
            items:
              type: string
        shift_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        person_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        type_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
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
          type:
          - integer
          - 'null'
          description: Null if its job is skipped.
        end:
          type:
          - integer
          - 'null'
          description: Pauses included.
        setup:
          type: integer
        worker:
          description: Only if some task has `needs`.
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        starts_at:
          type:
          - string
          - 'null'
          description: With `origin`, as are the next four.
        ends_at:
          type:
          - string
          - 'null'
        due:
          type:
          - integer
          - 'null'
          description: Its job's.
        due_at:
          type:
          - string
          - 'null'
        late:
          type:
          - integer
          - 'null'
          description: The minutes by which its job ends after `due`.
        pieces:
          type: array
          description: Each `[start, end)` of work. Only if some task is pausable.
          items:
            type: array
            items:
              type: integer
        setup_start:
          type:
          - integer
          - 'null'
          description: Of its attended setup. Only if there are such setups.
        setup_end:
          type:
          - integer
          - 'null'
        skipped:
          type: boolean
          description: Only if some job has a `skip_cost`.
        task_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        job_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        machine_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        worker_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
      required:
      - end
      - job
      - machine
      - setup
      - start
      - task
    RoutesRow:
      type: object
      properties:
        visit:
          anyOf:
          - type: string
          - type: integer
        vehicle:
          description: Null for a visit that is left out, as its figures are.
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
        day:
          type:
          - integer
          - 'null'
          description: Which of the vehicle's `hours`, from 1. Only if some have several.
        position:
          type:
          - integer
          - 'null'
          description: From 1, within the vehicle's day.
        arrival:
          type:
          - integer
          - 'null'
        start:
          type:
          - integer
          - 'null'
        end:
          type:
          - integer
          - 'null'
        arrives_at:
          type:
          - string
          - 'null'
          description: Only with `origin`, as are the next two.
        starts_at:
          type:
          - string
          - 'null'
        ends_at:
          type:
          - string
          - 'null'
        place:
          anyOf:
          - type: string
          - type: integer
        distance:
          type:
          - number
          - 'null'
          description: Of the drive to it.
        late:
          type:
          - integer
          - 'null'
          description: How long after its last window it starts.
        reason:
          type:
          - string
          - 'null'
          description: Why it is left out.
        visit_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        vehicle_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
        place_name:
          type:
          - string
          - 'null'
          description: Only if some record of that list has a name.
      required:
      - arrival
      - distance
      - end
      - late
      - place
      - position
      - reason
      - start
      - vehicle
      - visit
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
      description: There is no such job or calendar for this key.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error409:
      description: The idempotency key was used for another request, or the job has no plan to export or compare.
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
