apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: renderfarm-coordinator
spec:
  replicas: 2
  # Nothing on a coordinator's disk outlasts it: it holds only the results that are being assembled.
  volumeClaimTemplates: null
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: renderfarm, app.kubernetes.io/component: coordinator}
      containers:
        - name: renderfarm
          envFrom:
            - secretRef: {name: renderfarm-store}
          env:
            - name: RENDERFARM_DATABASE
              valueFrom: {secretKeyRef: {name: renderfarm-database, key: url}}
            # Named, although envFrom has it, so that a secret without it stops the pod rather than leave blobs on this disk.
            - name: RENDERFARM_STORE
              valueFrom: {secretKeyRef: {name: renderfarm-store, key: RENDERFARM_STORE}}
            - {name: RENDERFARM_LOG_FORMAT, value: json}
          # Assembly needs room for whole results: 1.4 GB for an hour of stereo, and up to six at once.
          resources:
            requests: {cpu: "1", memory: 1Gi, ephemeral-storage: 20Gi}
      volumes:
        - name: data
          emptyDir: {}
