apiVersion: apps/v1
kind: Deployment
metadata:
  name: renderfarm-node
spec:
  template:
    spec:
      containers:
        - name: renderfarm
          envFrom:
            - secretRef: {name: renderfarm-store}
          env:
            - {name: RENDERFARM_LOG_FORMAT, value: json}
          resources:
            requests: {cpu: 3500m, memory: 2Gi}
            limits: {cpu: "4", memory: 4Gi}
