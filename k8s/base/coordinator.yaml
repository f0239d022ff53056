apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: renderfarm-coordinator
spec:
  serviceName: renderfarm-coordinators
  replicas: 1
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: renderfarm, app.kubernetes.io/component: coordinator}
  template:
    metadata:
      labels: {app.kubernetes.io/name: renderfarm, app.kubernetes.io/component: coordinator}
      annotations:
        # Its empty directories hold nothing that matters, so they need not keep a machine from being removed.
        cluster-autoscaler.kubernetes.io/safe-to-evict: "true"
    spec:
      serviceAccountName: renderfarm-coordinator
      # Coordinators find each other through their database, and never call the Kubernetes API.
      automountServiceAccountToken: false
      # A service named renderfarm would otherwise add variables that start with RENDERFARM_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: renderfarm
          image: renderfarm
          args:
            - coordinator
            - --data=/data
            - --tls=/tls
            - --http=0.0.0.0:7400
            - --listen=0.0.0.0:7401
            - --advertise=$(POD_IP)
            - --contact-port=8558
            - --threads=0
          env:
            - name: POD_IP
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
            - name: RENDERFARM_TOKEN
              valueFrom: {secretKeyRef: {name: renderfarm-token, key: token}}
          ports:
            - {name: api, containerPort: 7400}
            - {name: cluster, containerPort: 7401}
            - {name: contact, containerPort: 8558}
          startupProbe:
            httpGet: {path: /health/live, port: api, scheme: HTTPS}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: api, scheme: HTTPS}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: api, scheme: HTTPS}
            periodSeconds: 2
            timeoutSeconds: 2
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {cpu: "2", memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tls, mountPath: /tls, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: renderfarm-tls, defaultMode: 288} # 0440
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 50Gi}
